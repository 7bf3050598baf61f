import { and, gt, inArray, isNotNull, min } from "drizzle-orm";
import { jobRuns, outbox } from "@/db/schema/jobs";
import { rigs } from "@/db/schema/rigs";
import { floorTime, MINUTE_MS, shift } from "@/lib/core/time";
import { listOpenEvents, spanOf } from "@/lib/events/event";
import { hasEvents } from "@/lib/events/on-show";
import type { App } from "@/lib/platform/app";
import { withPersonalHook } from "@/lib/site/notifications/personal/hooks";
import { loadDiscordSettings } from "@/lib/site/notifications/settings";
import { JOBS } from "./registry";

/** A rig that stops is news half an hour later, and no write announces that. */
const RIG_WATCH_MS = 45 * MINUTE_MS;

/** The start of the next period of this many minutes. */
export function nextTurn(now: Date, minutes: number): Date {
  return shift(floorTime(now, minutes * MINUTE_MS), minutes * MINUTE_MS);
}

async function watchesRigs({ db }: App, now: Date): Promise<boolean> {
  const { enabled, sealedUrls } = await loadDiscordSettings(db);
  const isWatched =
    enabled.includes("rig") && sealedUrls.admin
      ? isNotNull(rigs.participantId)
      : inArray(rigs.participantId, withPersonalHook(db));
  return (
    (await db.$count(rigs, and(isWatched, gt(rigs.lastSeenAt, shift(now, -RIG_WATCH_MS))))) > 0
  );
}

async function discordTimes(app: App, now: Date): Promise<(Date | null | undefined)[]> {
  const [mail] = await app.db
    .select({ at: min(outbox.nextAttemptAt) })
    .from(outbox)
    .where(gt(outbox.nextAttemptAt, now));
  return [
    mail?.at,
    // Still due, so this minute's message has gone.
    (await JOBS.notify.due(app, now)).length > 0 ? nextTurn(now, 1) : null,
    (await watchesRigs(app, now)) ? nextTurn(now, 15) : null,
  ];
}

async function eventTimes({ db }: App, now: Date): Promise<Date[]> {
  const open = (await hasEvents(db)) ? await listOpenEvents(db) : [];
  return open
    .flatMap((event) => [
      event.startsAt,
      event.endsAt,
      new Date(spanOf(event).countsUntil),
      event.secretUntil ?? now,
    ])
    .filter((time) => time > now);
}

/**
 * For a runner that sleeps, when nothing is left to run: the first time at which waiting makes
 * something due. It leaves out the hourly poll and midnight, when every boundary and deadline falls.
 */
export async function nextWake(app: App, now: Date): Promise<Date | undefined> {
  // A kind that cannot say what is due has been reported by nextJob, and must stop no other.
  const none = (): never[] => [];
  // Until the clock is right, no other time can be trusted.
  if ((await JOBS.clock.due(app, now).catch(none)).length > 0) return nextTurn(now, 5);
  const [retry] = await app.db
    .select({ at: min(jobRuns.retryAt) })
    .from(jobRuns)
    .where(gt(jobRuns.retryAt, now));
  const times = [
    retry?.at,
    ...(await eventTimes(app, now).catch(none)),
    ...(await discordTimes(app, now).catch(none)),
  ];
  return times.flatMap((time) => time ?? []).sort((a, b) => a.getTime() - b.getTime())[0];
}
