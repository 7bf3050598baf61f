import { inArray } from "drizzle-orm";
import { jobRuns } from "@/db/schema/jobs";
import { isDoubted, loadClockState } from "@/lib/ledger/clock-check";
import type { App } from "@/lib/platform/app";
import {
  listJobRuns,
  requestedAndUnfinished,
  toJob,
  type JobRun,
} from "@/lib/platform/jobs/records";
import { JOB_KINDS, type Job, type JobKind } from "@/lib/platform/jobs/types";
import { JOBS } from "./registry";

interface Survey {
  jobs: Job[];
  /** Kinds that could not say what is due. */
  broken: { kind: JobKind; err: unknown }[];
}

function isPending(run: JobRun | undefined, now: Date): boolean {
  return !run?.finishedAt || (run.retryAt !== null && run.retryAt <= now);
}

export async function surveyJobs(app: App): Promise<Survey> {
  const now = app.clock();
  // First, so that a database that is down is one error and not one for each kind.
  const requested = (await listJobRuns(app.db, requestedAndUnfinished)).map(toJob).toReversed();
  const derived: Job[] = [];
  const broken: Survey["broken"] = [];
  // With the date in doubt, nothing can be known to be due.
  const kinds = isDoubted(await loadClockState(app.db), now) ? (["clock"] as const) : JOB_KINDS;
  for (const kind of kinds) {
    try {
      for (const { subject, dueAt } of await JOBS[kind].due(app, now))
        derived.push({
          kind,
          key: `${kind}:${subject}`,
          dueAt: dueAt.toISOString(),
          requestedBy: null,
        });
    } catch (err) {
      broken.push({ kind, err });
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
  // Requested before derived: a poll that was asked for makes the hourly one needless.
  const jobs = [...requested, ...pending].sort(
    (a, b) => JOB_KINDS.indexOf(a.kind) - JOB_KINDS.indexOf(b.kind),
  );
  return { jobs, broken };
}

/** Everything that should run now, in the usual order. */
export async function dueJobs(app: App): Promise<Job[]> {
  return (await surveyJobs(app)).jobs;
}
