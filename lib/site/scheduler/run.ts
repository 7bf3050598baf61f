import { SCHEDULER, type Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { releaseLease, takeLease } from "@/lib/platform/jobs/lease";
import { beginJob, finishJob } from "@/lib/platform/jobs/records";
import type { Job, JobOutcome, Steps } from "@/lib/platform/jobs/types";
import { refreshHappenings } from "@/lib/standings/happenings/refresh";
import { JOBS } from "./registry";

export const NOT_BEGUN: JobOutcome = { summary: "Already done, or left to another runner." };

/** Spares each hour a second job. If it fails, that job is still due, and reports why. */
async function tellWhatHappened(app: App): Promise<void> {
  await refreshHappenings(app).catch(() => {});
}

/**
 * Runs a job and records it. If it throws, the caller records that with failJob. A runner that
 * does not hold the lease already names a `holder`, who has it from the first step to the last.
 */
export async function runJob(
  app: App,
  job: Job,
  steps: Steps,
  holder?: string,
): Promise<JobOutcome> {
  const definition = JOBS[job.kind];
  const release = async (): Promise<void> => void (holder && (await releaseLease(app, holder)));
  const begun = await steps.run("begin", async () => {
    if (holder && !(await takeLease(app, holder))) return false;
    if (await beginJob(app, job)) return true;
    await release();
    return false;
  });
  if (!begun) return NOT_BEGUN;
  const actor: Actor = job.requestedBy
    ? { role: "system", name: `job for ${job.requestedBy}` }
    : SCHEDULER;
  const outcome = await definition.run({ app, job, actor, steps });
  await steps.run("finish", async () => {
    if (job.kind === "poll") await tellWhatHappened(app);
    await finishJob(app, job, outcome, definition.retry);
    await release();
  });
  return outcome;
}

export async function failJob(
  app: App,
  job: Job,
  summary: string,
  retry: boolean,
): Promise<JobOutcome> {
  const outcome = { status: "failed", summary, retry } as const;
  await finishJob(app, job, outcome, JOBS[job.kind].retry);
  return outcome;
}
