import { describeError } from "@/lib/core/logging/describe-error";
import { isRefusal } from "@/lib/core/refusal";
import { SCHEDULER, type Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { withLease } from "@/lib/platform/jobs/lease";
import { beginJob, finishJob, manualJob } from "@/lib/platform/jobs/records";
import type { Job, JobKind, JobOutcome, Steps } from "@/lib/platform/jobs/types";
import { requireAdmin } from "@/lib/platform/write";
import { dueJobs } from "./due";
import { JOBS } from "./registry";

const DIRECT_STEPS: Steps = { run: (_id, work) => work() };

/** Runs a job and records it. If it throws, the caller records that with failJob. */
export async function runJob(app: App, job: Job, steps: Steps): Promise<JobOutcome> {
  const definition = JOBS[job.kind];
  if (!(await steps.run("begin", () => beginJob(app, job)))) return { summary: "Already done." };
  const actor: Actor = job.requestedBy
    ? { role: "system", name: `job for ${job.requestedBy}` }
    : SCHEDULER;
  const outcome = await definition.run({ app, job, actor, steps });
  await steps.run("finish", () => finishJob(app, job, outcome, definition.retry));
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

export async function runJobDirectly(app: App, job: Job): Promise<JobOutcome> {
  try {
    return await runJob(app, job, DIRECT_STEPS);
  } catch (error) {
    return failJob(app, job, describeError(error), !isRefusal(error));
  }
}

/** For a caller that must see the effect when it returns. */
export async function runNow(app: App, actor: Actor, kind: JobKind): Promise<JobOutcome> {
  requireAdmin(actor);
  return runJobDirectly(app, manualJob(kind, actor, app.clock()));
}

/** One tick of the timer: does what is due, unless another instance is doing it. */
export async function runDueJobs(app: App): Promise<void> {
  if ((await dueJobs(app)).length === 0) return;
  await withLease(app, "jobs", async () => {
    const tried = new Set<string>();
    // Asked again after each job, since one can make another due: a poll lets a month close.
    for (let previous: Job | undefined; ;) {
      const jobs = (await dueJobs(app)).filter((job) => !tried.has(job.key));
      // Polls that take over an hour each would otherwise leave no turn for anything else.
      const job = jobs.find(({ kind }) => kind !== "poll" || previous?.kind !== "poll") ?? jobs[0];
      if (!job) return;
      tried.add(job.key);
      await runJobDirectly(app, job);
      previous = job;
    }
  });
}
