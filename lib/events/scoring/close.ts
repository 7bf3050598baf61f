import { and, eq, exists, gt } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import { sourceCounters } from "@/db/schema/sources";
import { count } from "@/lib/core/format";
import { formatTime } from "@/lib/core/format-time";
import { DAY_MS, HOUR_MS } from "@/lib/core/time";
import { isListedIn } from "@/lib/events/entrants/find";
import { spanOf, type SiteEvent } from "@/lib/events/event";
import { BOUNDARY_GRACE_MS, countBefore, originOf } from "@/lib/scoring/events/span";

/** How long a result waits for the organiser's decisions, or a second reading. */
const PATIENCE_MS = DAY_MS;
/** From the first reading after the end, if an outage has used up that time. */
const LEAST_PATIENCE_MS = 3 * HOUR_MS;
/** How long it waits for any reading at all. */
const GIVE_UP_MS = 7 * DAY_MS;

export function hasGivenUp(event: SiteEvent, now: Date): boolean {
  return now.getTime() >= spanOf(event).countsUntil + GIVE_UP_MS;
}

/** Whether the row of someone who was folding up to the end is missing from the file. */
async function lacksActiveRow(db: Queryable, event: SiteEvent): Promise<boolean> {
  if (event.traits.followsPerson) return false;
  const lately = new Date(spanOf(event).countsUntil - DAY_MS);
  const isMissing = and(
    eq(sourceCounters.id, entrants.counterId),
    eq(sourceCounters.isPresent, false),
    gt(sourceCounters.movedAt, lately),
  );
  const isAwaited = exists(
    db.select({ id: sourceCounters.id }).from(sourceCounters).where(isMissing),
  );
  return (await db.$count(entrants, and(isListedIn(event.id), isAwaited))) > 0;
}

/** The second reading after the end shows whether the first held a dip or a spike. */
export async function mayClose(
  db: Queryable,
  event: SiteEvent,
  times: number[],
  now: Date,
): Promise<boolean> {
  const { countsUntil } = spanOf(event);
  const [first, second] = times.slice(countBefore(times, countsUntil));
  if (now.getTime() < countsUntil) return false;
  if (first === undefined) return hasGivenUp(event, now);
  if (now.getTime() >= Math.max(countsUntil + PATIENCE_MS, first + LEAST_PATIENCE_MS)) return true;
  return second !== undefined && event.summary.doubted === 0 && !(await lacksActiveRow(db, event));
}

/** What its readings leave in doubt, for the public. */
export function describeGaps(event: SiteEvent, times: number[]): string[] {
  const span = spanOf(event);
  const origin = originOf(span, times);
  const when = (time: number): string => formatTime(new Date(time), "full");
  const notes = [];
  if (origin !== undefined && origin > span.startsAt + BOUNDARY_GRACE_MS)
    notes.push(
      `The first reading is from ${when(origin)}, so nothing before that could be counted.`,
    );
  for (const [edge, time] of [
    ["start", span.startsAt],
    ["end", span.countsUntil],
  ] as const) {
    const next = countBefore(times, time);
    const [before, after] = [times[next - 1], times[next]];
    if (before !== undefined && after !== undefined && after > time + BOUNDARY_GRACE_MS)
      notes.push(
        `There was no reading from ${when(before)} to ${when(after)}. Gains over the ${edge} were shared by time.`,
      );
  }
  const { length } = event.unreadDays;
  if (length > 0)
    notes.push(
      `${count(length, "day")} could not be read, and ${length === 1 ? "counts" : "count"} against nobody.`,
    );
  return notes;
}

export function closingNotes(event: SiteEvent, times: number[]): string[] {
  const { doubted } = event.summary;
  const isUnread = (times.at(-1) ?? 0) < spanOf(event).countsUntil;
  return [
    ...describeGaps(event, times),
    ...(isUnread
      ? ["No reading could be had for a week after the end, so the last gains are missing."]
      : []),
    ...(doubted > 0
      ? [`It closed with ${count(doubted, "doubtful score")} still to be decided.`]
      : []),
  ];
}
