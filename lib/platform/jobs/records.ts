import { randomUUID } from "node:crypto";
import { and, desc, eq, inArray, isNotNull, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { jobRuns } from "@/db/schema/jobs";
import { describeError } from "@/lib/core/logging/describe-error";
import { Refusal } from "@/lib/core/refusal";
import { floorTime, HOUR_MS, shift } from "@/lib/core/time";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write, type Write } from "@/lib/platform/write";
import type { Job, JobDefinition, JobKind, JobOutcome } from "./types";

export type JobRun = Omit<typeof jobRuns.$inferSelect, "sealedInput" | "kind"> & { kind: JobKind };

export const unfinished = inArray(jobRuns.status, ["queued", "running"]);
export const requestedAndUnfinished = and(unfinished, isNotNull(jobRuns.requestedBy));

export function toJob({ kind, key, dueAt, requestedBy }: JobRun): Job {
  return { kind, key, dueAt: dueAt.toISOString(), requestedBy };
}

/** Newest first. */
export async function listJobRuns(db: Queryable, filter?: SQL, limit = 500): Promise<JobRun[]> {
  const rows = await db
    .select()
    .from(jobRuns)
    .where(filter)
    .orderBy(desc(jobRuns.updatedAt))
    .limit(limit);
  return rows.map(({ sealedInput, ...run }) => run as JobRun);
}

async function findJobRun(db: Queryable, key: string): Promise<JobRun | undefined> {
  return (await listJobRuns(db, eq(jobRuns.key, key), 1))[0];
}

export async function queueJob(
  db: Queryable,
  kind: JobKind,
  actor: Actor,
  now: Date,
  sealedInput?: string,
): Promise<Job> {
  const job = { kind, key: `${kind}:manual-${randomUUID()}`, requestedBy: actor.name };
  await db
    .insert(jobRuns)
    .values({ ...job, dueAt: now, updatedAt: now, status: "queued", sealedInput });
  return { ...job, dueAt: now.toISOString() };
}

/** Undefined until the job has ended. */
export async function outcomeOf(db: Queryable, job: Job): Promise<JobOutcome | undefined> {
  const run = await findJobRun(db, job.key);
  if (!run || run.status === "queued" || run.status === "running") return undefined;
  return { summary: run.summary ?? "", ...(run.status !== "done" && { status: run.status }) };
}

/** Queues work that an admin asks for. Asking again while it runs gives the same job. */
export async function requestJobRun(
  app: App,
  actor: Actor,
  kind: JobKind,
  secretInput?: string,
): Promise<Job> {
  requireAdmin(actor);
  return write(app, actor, async ({ tx, now, audit }) => {
    const [pending] = await listJobRuns(tx, and(eq(jobRuns.kind, kind), requestedAndUnfinished), 1);
    if (pending && secretInput)
      throw new Refusal("CONFLICT", "Another import is still running. Wait for it to end.");
    if (pending) return toJob(pending);
    audit({ action: "job.request", subject: kind });
    return queueJob(tx, kind, actor, now, secretInput && app.vault.seal(secretInput));
  });
}

export async function readJobInput(app: App, job: Job): Promise<string> {
  const [run] = await app.db.select().from(jobRuns).where(eq(jobRuns.key, job.key));
  if (!run?.sealedInput) throw new Refusal("CONFLICT", "This job has already ended.");
  return app.vault.open(run.sealedInput);
}

/** False if the job has ended and no retry is due. */
export async function beginJob(app: App, job: Job): Promise<boolean> {
  const now = app.clock();
  const running = {
    status: "running",
    startedAt: now,
    updatedAt: now,
    finishedAt: null,
    retryAt: null,
    progressDone: 0,
  } as const;
  const begun = await app.db
    .insert(jobRuns)
    .values({ ...job, ...running, dueAt: new Date(job.dueAt), attempts: 1 })
    .onConflictDoUpdate({
      target: jobRuns.key,
      // Taking over a run that was cut short is not a further attempt.
      set: {
        ...running,
        attempts: sql`${jobRuns.attempts} + (${jobRuns.status} <> 'running')::int`,
      },
      setWhere: sql`${unfinished} or ${jobRuns.retryAt} <= ${now.toISOString()}`,
    })
    .returning({ key: jobRuns.key });
  return begun.length > 0;
}

export async function reportProgress(
  app: App,
  job: Job,
  progressDone: number,
  progressTotal: number,
): Promise<void> {
  await app.db
    .update(jobRuns)
    .set({ progressDone, progressTotal, updatedAt: app.clock() })
    .where(eq(jobRuns.key, job.key));
}

export async function finishJob(
  app: App,
  job: Job,
  outcome: JobOutcome,
  policy: JobDefinition["retry"],
): Promise<void> {
  const now = app.clock();
  const { summary, status = "done" } = outcome;
  const attempts = (await findJobRun(app.db, job.key))?.attempts ?? 0;
  const again = outcome.retry && job.requestedBy === null && attempts < policy.attempts;
  await app.db
    .update(jobRuns)
    .set({
      status,
      summary,
      finishedAt: now,
      updatedAt: now,
      sealedInput: null,
      retryAt: again ? shift(now, policy.afterMs) : null,
    })
    .where(and(eq(jobRuns.key, job.key), unfinished));
  const channel =
    job.kind === "poll" ? app.log.stats : job.kind === "lars" ? app.log.lars : app.log.server;
  // Tidying is no news, and on a first start its line would follow the set-up link.
  const usual = job.kind === "tidy" ? "debug" : "info";
  channel[status === "done" ? usual : "warn"]({ job: job.key, status }, summary);
}

/** Records work that was done elsewhere, so that it does not become due here. */
export async function noteDoneElsewhere(
  { tx, now }: Write,
  kind: JobKind,
  subject: string,
  summary: string,
): Promise<void> {
  const times = { dueAt: now, updatedAt: now, finishedAt: now };
  await tx
    .insert(jobRuns)
    .values({ key: `${kind}:${subject}`, kind, status: "done", summary, ...times })
    .onConflictDoNothing();
}

/** Shows as a failed run, and in the log, once an hour however often it is asked. */
export async function noteBrokenKind(app: App, kind: JobKind, err: unknown): Promise<void> {
  const now = app.clock();
  const noted = await app.db
    .insert(jobRuns)
    .values({
      key: `${kind}:check-${floorTime(now, HOUR_MS).toISOString()}`,
      kind,
      status: "failed",
      summary: `Could not find out whether this is due: ${describeError(err)}`,
      dueAt: now,
      updatedAt: now,
      finishedAt: now,
    })
    .onConflictDoNothing()
    .returning({ key: jobRuns.key });
  if (noted.length > 0)
    app.log.server.error({ err, kind }, "Could not find out whether a job is due");
}
