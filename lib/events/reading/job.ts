import { MINUTE_MS } from "@/lib/core/time";
import { advanceInSteps, listNeedy } from "@/lib/events/scoring/job";
import { hourlySlot } from "@/lib/ledger/polling/slots";
import { patienceOf } from "@/lib/platform/jobs/batches";
import {
  subjectOf,
  type JobContext,
  type JobDefinition,
  type JobOutcome,
} from "@/lib/platform/jobs/types";
import { TRAITS } from "@/lib/sources/lists/traits";
import { isDue, listFeeds, type Feed } from "./feeds";
import { readFeed } from "./read-feed";

/** However often an organiser presses the button. */
const PROJECT_PAUSE_MS = 10 * MINUTE_MS;

function mayAsk({ job }: JobContext, feed: Feed, now: Date): boolean {
  if (isDue(feed, now)) return true;
  const { askedAt = 0, quietUntil = 0 } = feed.state;
  const pauseMs = TRAITS[feed.kind].isPublished ? 0 : PROJECT_PAUSE_MS;
  return job.requestedBy !== null && now.getTime() >= Math.max(quietUntil, askedAt + pauseMs);
}

/** The whole download and its readings are one step. Scoring takes as many more as it needs. */
async function readAndScore(context: JobContext, key: string): Promise<JobOutcome> {
  const { app, actor, steps } = context;
  const { eventIds, ...outcome } = await steps.run(`read ${key}`, async () => {
    const feed = (await listFeeds(app, app.clock())).find((found) => found.key === key);
    // A step that is delivered twice must not ask twice.
    const read: JobOutcome =
      feed && mayAsk(context, feed, app.clock())
        ? await readFeed(app, actor, feed, patienceOf(context))
        : { summary: "It was read a moment ago." };
    return { ...read, eventIds: (await listNeedy(app, app.clock())).map(({ id }) => id) };
  });
  for (const id of eventIds) await advanceInSteps(context, id);
  return outcome;
}

export const sourceJob: JobDefinition = {
  label: "Read for events",

  async due(app, now) {
    const due = (await listFeeds(app, now)).filter((feed) => isDue(feed, now));
    return due.map(({ key, state }) => ({
      subject: `${key}@${hourlySlot(now).toISOString()}#${state.asks}`,
      dueAt: now,
    }));
  },

  async run(context) {
    const { app, job, steps } = context;
    const keys = job.requestedBy
      ? await steps.run("plan", async () =>
          (await listFeeds(app, app.clock())).map(({ key }) => key),
        )
      : subjectOf(job).split("@", 1);
    const outcomes = [];
    for (const key of keys) outcomes.push(await readAndScore(context, key));
    const summary =
      [...new Set(outcomes.map((outcome) => outcome.summary))].join(" ") ||
      "No event is near, so nothing was read.";
    return { summary, status: outcomes.find(({ status }) => status)?.status };
  },

  retry: { attempts: 3, afterMs: 10 * MINUTE_MS },
};
