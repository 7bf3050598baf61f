import { and, eq, lt } from "drizzle-orm";
import { jobRuns } from "@/db/schema/jobs";
import { identities } from "@/db/schema/ledger";
import { count } from "@/lib/core/format";
import { elapsedMs, MINUTE_MS } from "@/lib/core/time";
import { loadCalendar } from "@/lib/ledger/opening";
import { inBatches } from "@/lib/platform/jobs/batches";
import { unfinished } from "@/lib/platform/jobs/records";
import type { JobDefinition } from "@/lib/platform/jobs/types";
import { GRACE_MS } from "@/lib/scoring/share";
import { countFreshDips, identitiesToPoll, pollable, pollBatch } from "./poll";
import { isMonthBoundary, latestSlot } from "./slots";

export const pollJob: JobDefinition = {
  label: "Poll",

  /** Only the latest slot: one reading of a lifetime total makes up for any number missed. */
  async due(app, now) {
    if (!app.config.STATS_ENABLED) return [];
    const calendar = await loadCalendar(app);
    const slot = latestSlot(calendar, now);
    const subject = slot.toISOString();
    const unread = await app.db.$count(identities, and(pollable, lt(identities.lastReadAt, slot)));
    const cutShort = await app.db.$count(
      jobRuns,
      and(eq(jobRuns.key, `poll:${subject}`), unfinished),
    );
    const onBoundary = isMonthBoundary(calendar, slot) && elapsedMs(slot, now) < GRACE_MS;
    return unread + cutShort > 0 || (onBoundary && (await countFreshDips(app)) > 0)
      ? [{ subject, dueAt: slot }]
      : [];
  },

  async run(context) {
    const { app, job, steps } = context;
    const { identityIds, onBoundary } = await steps.run("plan", async () => ({
      identityIds: await identitiesToPoll(app),
      onBoundary: isMonthBoundary(await loadCalendar(app), new Date(job.dueAt)),
    }));
    const tallies = await inBatches(context, identityIds, (batch, patience) =>
      pollBatch(context, batch, patience),
    );
    const read = tallies.reduce((sum, tally) => sum + tally.read, 0);
    const failures = tallies.flatMap((tally) => tally.failures);
    const summary = `Read ${count(read, "participant")}.`;
    if (failures.length === 0) {
      const dips = onBoundary ? await steps.run("check", () => countFreshDips(app)) : 0;
      return dips > 0
        ? {
            summary: `${summary} ${dips} had fewer points than before.`,
            status: "partial",
            retry: true,
          }
        : { summary };
    }
    return {
      summary: `${summary} ${failures.length} could not be read: ${[...new Set(failures)].join(" ")}`,
      status: read > 0 ? "partial" : "failed",
      // Within the grace period, another try spares them an estimate.
      retry: onBoundary,
    };
  },

  retry: { attempts: 3, afterMs: 4 * MINUTE_MS },
};
