import { and, isNull, lte, max, min } from "drizzle-orm";
import { jobRuns } from "@/db/schema/jobs";
import { auditEvents } from "@/db/schema/site";
import { usesInngest } from "@/lib/core/config";
import { formatDuration } from "@/lib/core/format";
import { elapsedMs, HOUR_MS, latest, MINUTE_MS } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";

// A runner shows life by running a scheduled job, or by finding that none is due.

const KEY = "jobs-pulse";
const STALLED_AFTER_MS = 2 * HOUR_MS;
/** Spares the timer a write at each tick. */
const PULSE_EVERY_MS = 5 * MINUTE_MS;

export interface Stall {
  /** Null if they never have. */
  lastRun: Date | null;
  message: string;
}

/** Times still to come are from a clock that was wrong, and prove nothing. */
async function lastSignOfLife({ db }: App, now: Date): Promise<Date | null> {
  const pulse = await readStored<string>(db, KEY);
  const [run] = await db
    .select({ at: max(jobRuns.updatedAt) })
    .from(jobRuns)
    .where(and(isNull(jobRuns.requestedBy), lte(jobRuns.updatedAt, now)));
  const [first, ...others] = [run?.at, pulse ? new Date(pulse) : null].flatMap((time) =>
    time && time <= now ? time : [],
  );
  return first ? latest(first, ...others) : null;
}

export async function noteNothingDue(app: App): Promise<void> {
  const now = app.clock();
  const last = await lastSignOfLife(app, now);
  if (!last || elapsedMs(last, now) >= PULSE_EVERY_MS) await store(app.db, KEY, now);
}

async function firstUse({ db }: App): Promise<Date | null | undefined> {
  return (await db.select({ at: min(auditEvents.at) }).from(auditEvents))[0]?.at;
}

/** Says so if jobs have not run for two hours. On a new site those count from its first change. */
export async function findStall(app: App): Promise<Stall | undefined> {
  const now = app.clock();
  const lastRun = await lastSignOfLife(app, now);
  const since = lastRun ?? (await firstUse(app));
  if (!since || elapsedMs(since, now) <= STALLED_AFTER_MS) return undefined;
  const advice = usesInngest(app.config)
    ? "Check in Inngest’s dashboard that the app is synced and within its plan. On Vercel, Deployment Protection blocks Inngest unless it is bypassed."
    : "Check that the site is running, and read its log.";
  return {
    lastRun,
    message: `Jobs have not run for ${formatDuration(elapsedMs(since, now))}, so points are not updated and months do not close. ${advice}`,
  };
}
