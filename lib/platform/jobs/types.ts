import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";

export const JOB_KINDS = [
  "clock",
  "poll",
  "watch",
  "request",
  "open",
  "close",
  "revise",
  "source",
  "event",
  "lars",
  "roster",
  "feed",
  "notify",
  "tidy",
] as const;
export type JobKind = (typeof JOB_KINDS)[number];

/** Plain JSON without secrets, since it travels in Inngest events. */
export interface Job {
  kind: JobKind;
  /** "kind:subject" */
  key: string;
  dueAt: string;
  requestedBy: string | null;
}

/** How a job's parts run: directly under the timer, durably under Inngest. */
export interface Steps {
  /** `work` may run twice, and returns plain JSON that holds no secret. */
  run<T>(id: string, work: () => Promise<T>): Promise<T>;
  /** How long one step may wait for an outside service, if the host limits that. */
  budgetMs?: number;
}

export interface JobContext {
  app: App;
  job: Job;
  actor: Actor;
  steps: Steps;
}

export interface JobOutcome {
  summary: string;
  status?: "partial" | "failed";
  /** Whether a partial or failed job is worth another attempt. */
  retry?: boolean;
}

export interface JobDefinition {
  label: string;
  /** Derived from the database and the time alone. May name jobs that are already done. */
  due(app: App, now: Date): Promise<{ subject: string; dueAt: Date }[]>;
  /** Touches the outside world only within steps. */
  run(context: JobContext): Promise<JobOutcome>;
  retry: { attempts: number; afterMs: number };
}

export function subjectOf(job: Job): string {
  return job.key.slice(job.kind.length + 1);
}
