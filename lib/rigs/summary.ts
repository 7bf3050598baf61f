import { and, eq, isNotNull } from "drizzle-orm";
import { rigs } from "@/db/schema/rigs";
import { count } from "@/lib/core/format";
import type { App } from "@/lib/platform/app";
import { byState, currentReport, isStuck, rigState, STATE_NAMES } from "./activity";
import { describeStuckUploads } from "./boinc/activity";
import { loadProjects } from "./projects";
import { missesTimeout } from "./report";

/** One participant's public rigs in a line. */
export interface RigSummary {
  /** Of the busiest, such as "Folding · 42% · Cancer" or "Running · 8 tasks · Rosetta@home". */
  text: string;
  /** Only for what the public panel shows too: the owner's warnings are private. */
  needsAttention: boolean;
}

/** Null if they have no public rig that has reported. Takes two look-ups by key at most. */
export async function summariseRigs(app: App, participantId: number): Promise<RigSummary | null> {
  const now = app.clock();
  const rows = await app.db
    .select({ report: rigs.report, lastSeenAt: rigs.lastSeenAt })
    .from(rigs)
    .where(
      and(
        eq(rigs.participantId, participantId),
        eq(rigs.isPublic, true),
        isNotNull(rigs.lastSeenAt),
      ),
    );
  const own = rows
    .map((row) => {
      const report = currentReport(row, now);
      return { report, state: rigState(report), seenAt: row.lastSeenAt ?? now };
    })
    .sort((a, b) => byState(a, b) || b.seenAt.getTime() - a.seenAt.getTime());
  const [busiest] = own;
  if (!busiest) return null;

  const { report, state } = busiest;
  const unit = report?.slots.toSorted(byState).find((slot) => slot.unit)?.unit;
  const project = unit && (await loadProjects(app.db, [unit.project])).get(unit.project);
  const hasStuckUpload = own.some(({ report }) =>
    report?.boinc
      ? describeStuckUploads(report.boinc)
      : report?.uploads?.some((upload) => isStuck(upload)),
  );
  const isLate = own.some((rig) =>
    rig.report?.slots.some((slot) => slot.unit && missesTimeout(slot.unit, rig.seenAt)),
  );
  const warning =
    (hasStuckUpload && "An upload is stuck") ||
    (isLate && "A WU will miss its timeout") ||
    (own.some((rig) => rig.report?.boinc?.lateCount) && "A task is late");
  const tasks = report?.boinc?.counts.running;
  const amount = tasks
    ? count(tasks, "task")
    : unit && `${Math.floor(unit.progress * 100 + 1e-9)}%`;
  const purpose = project?.cause ?? report?.boinc?.running[0]?.project;
  return {
    text: [STATE_NAMES[state], amount, warning || purpose].filter(Boolean).join(" · "),
    needsAttention: Boolean(warning) || state === "offline",
  };
}
