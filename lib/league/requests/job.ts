import { and, eq, lte } from "drizzle-orm";
import { requests } from "@/db/schema/requests";
import { isRefusal } from "@/lib/core/refusal";
import { dayOf, MINUTE_MS } from "@/lib/core/time";
import { patienceOf } from "@/lib/platform/jobs/batches";
import {
  subjectOf,
  type JobContext,
  type JobDefinition,
  type JobOutcome,
} from "@/lib/platform/jobs/types";
import { approveNow } from "./decide";
import { askerOf, findRequest, listRequests, type LeagueRequest } from "./store";

/** Those who give up a slot go before those who take one. */
const ORDER: LeagueRequest["kind"][] = ["change", "rename", "leave", "transfer", "application"];

async function applyDeferred(context: JobContext): Promise<JobOutcome> {
  const { app, job, actor } = context;
  const id = parseInt(subjectOf(job));
  const request = await findRequest(app.db, id);
  if (request?.state !== "deferred") return { summary: `Request ${id} is no longer waiting.` };
  try {
    await approveNow(app, actor, id, patienceOf(context));
    return { summary: `Applied the request of ${askerOf(request)}.` };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return {
      status: "failed",
      summary: `${askerOf(request)}: ${error.message}`,
      retry: error.code !== "INVALID",
    };
  }
}

export const requestJob: JobDefinition = {
  label: "Request approved for next month",
  async due(app, now) {
    const waiting = await listRequests(
      app.db,
      and(eq(requests.state, "deferred"), lte(requests.applyAt, now)),
    );
    return waiting
      .toReversed()
      .sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind))
      .map(({ id, applyAt }) => {
        const dueAt = applyAt ?? now;
        // With the day, since one that went back to the inbox can be approved for a later month.
        return { subject: `${id}:${dayOf(dueAt)}`, dueAt };
      });
  },
  run: (context) => context.steps.run("apply", () => applyDeferred(context)),
  retry: { attempts: Infinity, afterMs: 10 * MINUTE_MS },
};
