import { eventType, Inngest, type EventType } from "inngest";
import { z } from "zod";
import { JOB_KINDS } from "@/lib/platform/jobs/types";

/** Reads INNGEST_SIGNING_KEY, INNGEST_EVENT_KEY and INNGEST_DEV itself. */
export const inngest = new Inngest({
  id: "folding-league",
  // One step a request, so that no request can outlast the host's limit.
  checkpointing: false,
});

export const jobSchema = z.object({
  kind: z.enum(JOB_KINDS),
  key: z.string(),
  dueAt: z.string(),
  requestedBy: z.string().nullable(),
});

/** Something may be due: an admin queued work, a job has ended, or a time has come. */
export const workRequested = eventType("league/work.requested");

function jobDue(name: string): EventType<string, typeof jobSchema> {
  return eventType(name, { schema: jobSchema });
}

export const pollDue = jobDue("league/poll.due");
export const rolloverDue = jobDue("league/rollover.due");
export const choreDue = jobDue("league/chore.due");
