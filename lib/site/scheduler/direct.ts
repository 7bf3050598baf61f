import { setTimeout as sleep } from "node:timers/promises";
import { describeError } from "@/lib/core/logging/describe-error";
import { isRefusal } from "@/lib/core/refusal";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { withLease } from "@/lib/platform/jobs/lease";
import { noteNothingDue } from "@/lib/platform/jobs/pulse";
import { outcomeOf, queueJob } from "@/lib/platform/jobs/records";
import type { Job, JobKind, JobOutcome, Steps } from "@/lib/platform/jobs/types";
import { requireAdmin, untilVisible } from "@/lib/platform/write";
import { nextJob } from "./next";
import { failJob, runJob } from "./run";

// Jobs that run in this process: the timer's, and those of a caller who waits.

export const DIRECT_STEPS: Steps = { run: (_id, work) => work() };
/** How often a waiting caller looks whether the other runner has finished. */
const LOOK_AGAIN_MS = 100;

export interface JobReport extends Pick<Job, "kind" | "key"> {
  status: "done" | "partial" | "failed";
  summary: string;
}

async function runDirectly(app: App, job: Job): Promise<JobReport> {
  const { status = "done", summary } = await runJob(app, job, DIRECT_STEPS).catch(
    (err: unknown) => {
      if (!isRefusal(err)) app.log.server.error({ err, job: job.key }, "A job failed");
      return failJob(app, job, describeError(err), !isRefusal(err));
    },
  );
  return { kind: job.kind, key: job.key, status, summary };
}

/** Runs jobs until none is left. Null if another runner is at work. */
async function takeTurn(app: App, awaited?: Job): Promise<JobReport[] | null> {
  const reports: JobReport[] = [];
  const ran = await withLease(app, async () => {
    // Asked again after each job, since one can make another due: a poll lets a month close.
    for (let job; (job = await nextJob(app, awaited));) reports.push(await runDirectly(app, job));
  });
  return ran ? reports : null;
}

/** One tick of the timer: does what is due, unless another runner is doing it. */
export async function runDueJobs(app: App): Promise<void> {
  if (await nextJob(app)) await takeTurn(app);
  else await noteNothingDue(app);
}

/** Returns once nothing is due or under way, with the jobs that this call ran itself. */
export async function finishDueJobs(app: App, actor: Actor): Promise<JobReport[]> {
  requireAdmin(actor);
  for (; ; await sleep(LOOK_AGAIN_MS)) {
    const reports = await takeTurn(app);
    if (reports) return untilVisible().then(() => reports);
  }
}

/** Runs a queued job, or waits while another runner does. */
export async function waitForJob(app: App, job: Job): Promise<JobOutcome> {
  for (; ; await sleep(LOOK_AGAIN_MS)) {
    await takeTurn(app, job);
    const outcome = await outcomeOf(app.db, job);
    if (outcome) return untilVisible().then(() => outcome);
  }
}

/** For a caller that must see the effect when it returns, so it never joins a run under way. */
export async function runNow(app: App, actor: Actor, kind: JobKind): Promise<JobOutcome> {
  requireAdmin(actor);
  return waitForJob(app, await queueJob(app.db, kind, actor, app.clock()));
}
