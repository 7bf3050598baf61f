import { dayOf, MINUTE_MS } from "@/lib/core/time";
import type { JobDefinition } from "@/lib/platform/jobs/types";
import { isBehind, loadPosition } from "./progress";
import { refreshHappenings } from "./refresh";

/** A long history takes several runs, so that no poll waits for all of it. */
const MONTHS_A_RUN = 6;

/** For what a poll does not see to itself: corrections, joins, midnight and older history. */
export const feedJob: JobDefinition = {
  label: "Update “What happened”",
  async due(app, now) {
    const position = await loadPosition(app.db);
    if (!isBehind(position, now.getTime())) return [];
    const { entryId, stintId, results } = position.newest;
    const subject = [dayOf(now), position.progress?.turn ?? 0, entryId, stintId, results].join(":");
    return [{ subject, dueAt: now }];
  },
  async run({ app, steps }) {
    for (let step = 1; step <= MONTHS_A_RUN; step += 1) {
      if (!(await steps.run(`month ${step}`, () => refreshHappenings(app))))
        return { summary: "It is up to date." };
    }
    return { summary: "More months follow." };
  },
  retry: { attempts: Infinity, afterMs: 30 * MINUTE_MS },
};
