import type { rigs } from "@/db/schema/rigs";
import type { App } from "@/lib/platform/app";
import { currentReport, rigState, type RigState } from "./activity";
import type { Boinc } from "./boinc/snapshot";
import { loadAverages, loadRecentUnits, type AveragePpd, type RecentUnit } from "./past-work";
import { loadProjects, type Project } from "./projects";
import type { CheckedSlot } from "./report";
import type { Upload } from "./snapshot";
import { rigWarnings, type Registration, type RigWarning } from "./warnings";

export interface PublicSlot extends Omit<CheckedSlot, "nameMatches" | "passkeyMatches"> {
  project: Project | null;
}

/** What anyone may see of a public rig, whoever owns it. */
export interface RigPanel {
  id: number;
  state: RigState;
  /** When this view was made. */
  asOf: Date;
  lastSeenAt: Date | null;
  slots: PublicSlot[];
  uploads: Upload[];
  recentUnits: RecentUnit[];
  averagePpd: AveragePpd;
  /** In place of the four above. */
  boinc: Boinc | undefined;
}

/** What its owner and the organiser see. */
export interface PrivatePanel extends RigPanel {
  name: string;
  isPublic: boolean;
  lastFoldingAt: Date | null;
  warnings: RigWarning[];
}

type RigRow = Pick<
  typeof rigs.$inferSelect,
  "id" | "name" | "isPublic" | "lastSeenAt" | "lastFoldingAt" | "report"
> & { registration?: Registration };

/** Each row with its panel. Without a registration, its hardware is not judged. */
export async function loadPanels<Row extends RigRow>(
  app: App,
  rows: Row[],
  now: Date,
): Promise<[Row, PrivatePanel][]> {
  const ids = rows.map((row) => row.id);
  const projectIds = rows
    .flatMap((row) => currentReport(row, now)?.slots ?? [])
    .flatMap((slot) => slot.unit?.project ?? []);
  const [units, averages, projects] = await Promise.all([
    loadRecentUnits(app, ids),
    loadAverages(app, ids, now),
    loadProjects(app.db, projectIds),
  ]);

  return rows.map((row) => {
    const { id, name, isPublic, lastSeenAt, lastFoldingAt, registration } = row;
    const report = currentReport(row, now);
    const { slots = [], uploads = [], boinc } = report ?? {};
    const state = rigState(report);
    const recentUnits = units.get(id) ?? [];
    const panel = {
      id,
      name,
      isPublic,
      state,
      asOf: now,
      lastSeenAt,
      lastFoldingAt,
      slots: slots.map(({ kind, device, state, downloading, retry, unit }) => ({
        kind,
        device,
        state,
        downloading,
        retry,
        unit,
        project: (unit && projects.get(unit.project)) ?? null,
      })),
      uploads,
      recentUnits,
      averagePpd: averages.get(id) ?? { hour: null, day: null, week: null },
      boinc,
      warnings: rigWarnings({
        state,
        slots,
        uploads,
        boinc,
        lastSeenAt,
        registration,
        linkedToAccount: report?.client?.linkedToAccount ?? false,
        recentOutcomes: recentUnits.map((unit) => unit.outcome),
      }),
    };
    return [row, panel];
  });
}

/** Names each field, so that a new private one stays private. */
export function publicPanel(panel: RigPanel): RigPanel {
  const { id, state, asOf, lastSeenAt, slots, uploads, recentUnits, averagePpd, boinc } = panel;
  return { id, state, asOf, lastSeenAt, slots, uploads, recentUnits, averagePpd, boinc };
}
