import { and, between, eq, type SQL } from "drizzle-orm";
import { jobRuns } from "@/db/schema/jobs";
import type { App } from "@/lib/platform/app";
import { listJobRuns, noteBrokenKind, outcomeOf } from "@/lib/platform/jobs/records";
import type { Job } from "@/lib/platform/jobs/types";
import { surveyJobs } from "./due";

/** Polls that follow each other without a pause would leave no turn for anything else. */
async function keptWaitingBy(app: App, poll: Job, others: Job[]): Promise<Job | undefined> {
  const endedSince = (time: Date): SQL => between(jobRuns.finishedAt, time, app.clock());
  const [previous] = await listJobRuns(
    app.db,
    and(eq(jobRuns.kind, "poll"), endedSince(new Date(poll.dueAt))),
    1,
  );
  const endedAt = previous?.finishedAt;
  if (!endedAt) return undefined;
  const hadTurn = new Set((await listJobRuns(app.db, endedSince(endedAt))).map((run) => run.kind));
  // Work that came up later gets one turn for its kind, so that it cannot starve the poll in turn.
  return others.find((job) => new Date(job.dueAt) < endedAt || !hadTurn.has(job.kind));
}

/**
 * What runs next, for the timer, Inngest and a waiting caller alike. The job that the caller is
 * waiting for goes first.
 */
export async function nextJob(app: App, awaited?: Job): Promise<Job | undefined> {
  if (awaited) return (await outcomeOf(app.db, awaited)) ? undefined : awaited;
  const { jobs, broken } = await surveyJobs(app);
  for (const { kind, err } of broken) await noteBrokenKind(app, kind, err);
  const [first] = jobs;
  const others = jobs.filter((job) => job.kind !== "poll");
  return (
    (first?.kind === "poll" && others.length > 0 && (await keptWaitingBy(app, first, others))) ||
    first
  );
}
