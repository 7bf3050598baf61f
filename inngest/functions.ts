import {
  NonRetriableError,
  type FailureEventArgs,
  type GetStepTools,
  type InngestFunction,
} from "inngest";
import { describeError } from "@/lib/core/logging/describe-error";
import { isRefusal } from "@/lib/core/refusal";
import { SECOND_MS } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { durableHolder, releaseLease, renewLease } from "@/lib/platform/jobs/lease";
import { noteNothingDue } from "@/lib/platform/jobs/pulse";
import type { Steps } from "@/lib/platform/jobs/types";
import { applyLogLevels } from "@/lib/platform/log-levels";
import { failJob, NOT_BEGUN, runJob } from "@/lib/site/scheduler/run";
import { nextTurn } from "@/lib/site/scheduler/wake";
import { choreDue, inngest, jobSchema, pollDue, rolloverDue, workRequested } from "./client";
import { CRONS, nextEvent, wakeAt, type Wake } from "./next-event";

/** Leaves a step a third of a 60 s limit for its database work. */
const STEP_BUDGET_MS = 40 * SECOND_MS;

type FailureContext = FailureEventArgs & { step: GetStepTools<typeof inngest> };

/** Errors leave as one safe line. A refusal would only be refused again, so it is not retried. */
async function guarded<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw isRefusal(error) ? new NonRetriableError(error.message) : new Error(describeError(error));
  }
}

export function createFunctions(getApp: () => App): InngestFunction.Any[] {
  /** Starts the next job. Each job calls it again when it ends, so they run one by one, in order. */
  const dispatch = inngest.createFunction(
    {
      id: "dispatch",
      triggers: [...CRONS.map((cron) => ({ cron })), workRequested],
      concurrency: { limit: 1 },
      // Enough to outlast a restart of the site or its database: the next cron is an hour away.
      retries: 6,
    },
    async ({ event, step }) => {
      const next = await step.run("find what is due", () =>
        guarded(async () => {
          const app = getApp();
          const found = await nextEvent(app, event.data as Wake);
          if (!found || found.name === workRequested.name) await noteNothingDue(app);
          return found;
        }),
      );
      if (next) await step.sendEvent("start it", next);
    },
  );

  function jobFunction(
    id: string,
    trigger: typeof pollDue,
    runsPerMinute: number,
  ): InngestFunction.Any {
    return inngest.createFunction(
      {
        id,
        triggers: [trigger],
        // One step at a time, so that the client's request rate is the whole site's.
        concurrency: { limit: 1, scope: "env", key: '"folding-league-jobs"' },
        throttle: { limit: runsPerMinute, period: "1m" },
        retries: 3,
        async onFailure({ event, error, step }: FailureContext) {
          const job = jobSchema.parse(event.data.event.data);
          await step.run("record the failure", () =>
            guarded(async () => {
              await failJob(getApp(), job, error.message, true);
              await releaseLease(getApp(), durableHolder(event.data.run_id));
            }),
          );
          await step.sendEvent("carry on", { name: workRequested.name, data: {} });
        },
      },
      async ({ event, step, runId }) => {
        const app = getApp();
        const holder = durableHolder(runId);
        const steps: Steps = {
          budgetMs: STEP_BUDGET_MS,
          run: <T>(stepId: string, work: () => Promise<T>) =>
            step.run(stepId, () =>
              guarded(async () => {
                await applyLogLevels(app);
                await renewLease(app, holder);
                return work();
              }),
            ) as Promise<T>,
        };

        const outcome = await runJob(app, event.data, steps, holder);
        await step.sendEvent(
          "carry on",
          // If the job is still due, its event would be dropped as a repeat until the next minute.
          outcome === NOT_BEGUN
            ? wakeAt(app, nextTurn(app.clock(), 1))
            : { name: workRequested.name, data: {} },
        );
        return outcome;
      },
    );
  }

  return [
    dispatch,
    jobFunction("poll", pollDue, 6),
    jobFunction("rollover", rolloverDue, 30),
    jobFunction("chore", choreDue, 30),
  ];
}
