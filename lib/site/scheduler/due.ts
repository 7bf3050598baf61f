import { inArray } from "drizzle-orm";
import { jobRuns } from "@/db/schema/jobs";
import { MINUTE_MS } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import {
  listJobRuns,
  requestedAndUnfinished,
  toJob,
  type JobRun,
} from "@/lib/platform/jobs/records";
import { JOB_KINDS, type Job } from "@/lib/platform/jobs/types";
import { JOBS } from "./registry";

/** A running job that has shown no life for this long was lost with its host. */
const LOST_AFTER_MS = 15 * MINUTE_MS;

function isPending(run: JobRun | undefined, now: Date): boolean {
  return !run?.finishedAt || (run.retryAt !== null && run.retryAt <= now);
}

/** Everything that should run now, in the order in which it should. */
export async function dueJobs(app: App): Promise<Job[]> {
  const now = app.clock();
  const derived: Job[] = [];
  for (const kind of JOB_KINDS) {
    for (const { subject, dueAt } of await JOBS[kind].due(app, now)) {
      derived.push({
        kind,
        key: `${kind}:${subject}`,
        dueAt: dueAt.toISOString(),
        requestedBy: null,
      });
    }
  }
  const runs = await listJobRuns(
    app.db,
    inArray(
      jobRuns.key,
      derived.map((job) => job.key),
    ),
    derived.length,
  );
  const pending = derived.filter((job) =>
    isPending(
      runs.find((run) => run.key === job.key),
      now,
    ),
  );
  const requested = (await listJobRuns(app.db, requestedAndUnfinished)).map(toJob);
  return [...pending, ...requested].sort(
    (a, b) => JOB_KINDS.indexOf(a.kind) - JOB_KINDS.indexOf(b.kind),
  );
}

/** The job for Inngest to start: none while another is under way, which keeps the order. */
export async function nextJob(app: App): Promise<Job | null> {
  const running = await listJobRuns(app.db, inArray(jobRuns.status, ["running"]));
  const busy = running.some(
    (run) => app.clock().getTime() - run.updatedAt.getTime() < LOST_AFTER_MS,
  );
  return busy ? null : ((await dueJobs(app))[0] ?? null);
}
