import { and, eq, lte } from "drizzle-orm";
import { requests } from "@/db/schema/requests";
import { isRefusal } from "@/lib/core/refusal";
import { MINUTE_MS } from "@/lib/core/time";
import { patienceOf } from "@/lib/platform/jobs/batches";
import {
  subjectOf,
  type JobContext,
  type JobDefinition,
  type JobOutcome,
} from "@/lib/platform/jobs/types";
import { approveNow } from "./decide";
import { findRequest, listRequests } from "./store";

async function applyDeferred(context: JobContext): Promise<JobOutcome> {
  const { app, job, actor } = context;
  const id = parseInt(subjectOf(job));
  const request = await findRequest(app.db, id);
  if (request?.state !== "deferred") return { summary: `Request ${id} is no longer waiting.` };
  try {
    await approveNow(app, actor, id, patienceOf(context));
    return { summary: `Applied the request of ${request.after.displayName}.` };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return {
      status: "failed",
      summary: `${request.after.displayName}: ${error.message}`,
      retry: error.code !== "INVALID",
    };
  }
}

export const requestJob: JobDefinition = {
  label: "Deferred change",
  async due(app, now) {
    const waiting = await listRequests(
      app.db,
      and(eq(requests.state, "deferred"), lte(requests.applyAt, now)),
    );
    return waiting
      .toReversed()
      .map((request) => ({ subject: String(request.id), dueAt: request.applyAt ?? now }));
  },
  run: (context) => context.steps.run("apply", () => applyDeferred(context)),
  retry: { attempts: Infinity, afterMs: 10 * MINUTE_MS },
};
