import { DAY_MS, elapsedMs, floorTime, MINUTE_MS, SECOND_MS, shift } from "@/lib/core/time";
import { nextSlot } from "@/lib/ledger/polling/slots";
import type { App } from "@/lib/platform/app";
import { leaseIsHeld } from "@/lib/platform/jobs/lease";
import type { JobKind } from "@/lib/platform/jobs/types";
import { createCalendar } from "@/lib/scoring/calendar";
import { nextJob } from "@/lib/site/scheduler/next";
import { nextTurn, nextWake } from "@/lib/site/scheduler/wake";
import { choreDue, inngest, pollDue, rolloverDue, workRequested } from "./client";

/** The hourly poll, and midnight for the boundaries. Between them the database may sleep. */
export const CRONS = ["TZ=UTC 55 * * * *", "TZ=UTC 0 0 * * *"] as const;
/** Inngest's clock may be this far ahead of ours, so that its cron comes before the work is due. */
const SKEW_MS = MINUTE_MS;

const EVENT_FOR: Record<JobKind, string> = {
  clock: choreDue.name,
  poll: pollDue.name,
  watch: choreDue.name,
  open: rolloverDue.name,
  close: rolloverDue.name,
  revise: rolloverDue.name,
  request: rolloverDue.name,
  source: choreDue.name,
  event: choreDue.name,
  lars: rolloverDue.name,
  roster: choreDue.name,
  feed: choreDue.name,
  notify: choreDue.name,
  tidy: choreDue.name,
};

export interface NextEvent {
  name: string;
  /** Inngest drops a repeated id for a day. */
  id: string;
  data: object;
  ts?: number;
}

/** The data of a delayed event. `tries` counts how often it has come early. */
export interface Wake {
  at?: string;
  tries?: number;
}

function nextCron(now: Date): Date {
  const slot = nextSlot(createCalendar(1), now);
  const midnight = shift(floorTime(now, DAY_MS), DAY_MS);
  return slot < midnight ? slot : midnight;
}

/** One event however many ask for this time, but a new one if `cause` was that one and came early. */
export function wakeAt(app: App, time: Date, cause: Wake = {}): NextEvent {
  const at = time.toISOString();
  const tries = cause.at === at ? (cause.tries ?? 0) + 1 : 0;
  return {
    name: workRequested.name,
    id: `wake@${at}#${tries}`,
    data: { at, tries },
    // Inngest waits in real time, whatever the app's clock is.
    ts: Date.now() + Math.max(elapsedMs(app.clock(), time), 0) + SECOND_MS,
  };
}

/** What to tell Inngest: a job to start, a time to look again, or nothing until the next cron. */
export async function nextEvent(app: App, cause?: Wake): Promise<NextEvent | null> {
  // Before the survey, so that what becomes due during it gets a wake.
  const now = app.clock();
  // Its holder may die, or be a caller of the API, who tells nobody that it has ended.
  if (await leaseIsHeld(app)) return wakeAt(app, nextTurn(now, 1), cause);
  const job = await nextJob(app);
  if (job) {
    // A retry comes in a later minute, and so has an id of its own.
    const id = `${job.key}@${floorTime(app.clock(), MINUTE_MS).getTime()}`;
    return { name: EVENT_FOR[job.kind], id, data: job };
  }
  const cron = nextCron(now);
  const wake = await nextWake(app, now);
  if (wake && wake < cron) return wakeAt(app, wake, cause);
  return elapsedMs(now, cron) <= SKEW_MS ? wakeAt(app, cron, cause) : null;
}

/** After a change. One that makes nothing due costs no execution. */
export async function announceWork(app: App): Promise<void> {
  const event = await nextEvent(app);
  if (event) await inngest.send(event);
}
