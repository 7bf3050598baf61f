import { inArray } from "drizzle-orm";
import { stints } from "@/db/schema/ledger";
import { DAY_MS, HOUR_MS } from "@/lib/core/time";
import { changeLeague } from "@/lib/league/labels";
import { wasPlayed } from "@/lib/ledger/opening";
import { observeForChange } from "@/lib/ledger/readings";
import { inBatches, patienceOf } from "@/lib/platform/jobs/batches";
import type { JobContext, JobDefinition, JobOutcome } from "@/lib/platform/jobs/types";
import { monthEnd, monthOf, shiftMonth } from "@/lib/scoring/calendar";
import { applyLarsFeed } from "./lars-import";
import { listOutdated, restartOutdatedStints } from "./restart-stints";

async function importFeed(context: JobContext): Promise<JobOutcome> {
  const { app, actor } = context;
  const feed = await app.lars.readFeed(patienceOf(context));
  if (!feed.ok)
    return {
      status: "failed",
      retry: true,
      summary: `${feed.failure.message} Nothing was changed.`,
    };
  return { summary: await changeLeague(app, actor, (w) => applyLarsFeed(w, feed.value)) };
}

export const larsJob: JobDefinition = {
  label: "LARS import",

  async due(app, now) {
    if (!app.config.ENABLE_LARS_HARDWARE_UPDATE) return [];
    const month = shiftMonth(monthOf(now), -1);
    return (await wasPlayed(app.db, month)) ? [{ subject: month, dueAt: monthEnd(month) }] : [];
  },

  async run(context) {
    const { app, actor, steps } = context;
    const outcome = await steps.run("import", () => importFeed(context));
    // Even after a failure, so that a run that was cut short gets finished.
    const outdated = await steps.run("plan", async () =>
      (await listOutdated(app.db)).map((entry) => entry.identityId),
    );
    await inBatches(context, outdated, async (batch, patience) => {
      const pending = (await listOutdated(app.db, inArray(stints.identityId, batch))).map(
        (entry) => entry.identityId,
      );
      const observations = await observeForChange(app, pending, patience);
      await changeLeague(app, actor, (w) => restartOutdatedStints(w, pending, observations));
    });
    return outcome;
  },

  /** Two days: after that the month is under way, and keeps its multipliers. */
  retry: { attempts: (2 * DAY_MS) / HOUR_MS, afterMs: HOUR_MS },
};
