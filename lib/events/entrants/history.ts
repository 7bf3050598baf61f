import { and, between, eq, isNull, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { eventEntries } from "@/db/schema/entrants";
import { DAY_MS, HOUR_MS } from "@/lib/core/time";
import { readUntil, spanOf, termsOf } from "@/lib/events/event";
import { loadTimes } from "@/lib/events/scoring/facts";
import { countBefore, dayNumber, daysOf } from "@/lib/scoring/events/span";
import { stateOfDay, type Days, type DayState } from "@/lib/scoring/events/tally";
import type { Entered } from "./find";

export interface CalendarDay {
  start: Date;
  /** "open" can still become active. */
  state: DayState | "open";
  points: number;
  units: number;
}

export interface Hour {
  start: number;
  /** Null without a reading, or outside the event. */
  points: number | null;
  isMissing: boolean;
}

const HOURS_SHOWN = 72;

export function calendarOf({ event, entrant }: Entered): CalendarDay[] {
  const [terms, days] = [termsOf(event), (entrant.days ?? {}) as Days];
  const readAt = readUntil(event)?.getTime() ?? 0;
  const firstOpen = event.closedAt || readAt >= terms.span.endsAt ? Infinity : dayNumber(readAt);
  return daysOf(terms.span).map((day) => {
    const state = stateOfDay(days, day, terms);
    const [points = 0, units = 0] = days[day] ?? [];
    return {
      start: new Date(day * DAY_MS),
      state: state === "idle" && day >= firstOpen ? "open" : state,
      points,
      units,
    };
  });
}

/** The hours of one UTC day, or else the last three days that were read. */
export async function loadHours(
  db: Queryable,
  { event, entrant }: Entered,
  day?: Date,
): Promise<Hour[]> {
  const { startsAt, countsUntil } = spanOf(event);
  const times = await loadTimes(db, event);
  const readTo = Math.min(times.at(-1) ?? 0, countsUntil);
  const until = Math.min(readTo, day ? day.getTime() + DAY_MS : Infinity);
  const from = Math.floor(
    Math.max(startsAt, day?.getTime() ?? until - HOURS_SHOWN * HOUR_MS) / HOUR_MS,
  );
  if (until <= Math.max(startsAt, from * HOUR_MS)) return [];
  const rows = await db
    .select({
      hour: sql<number>`floor(date_part('epoch', ${eventEntries.at}) / 3600)`,
      points: sql<number>`sum(${eventEntries.points})::float8`,
    })
    .from(eventEntries)
    .where(
      and(
        eq(eventEntries.entrantId, entrant.id),
        isNull(eventEntries.reason),
        between(eventEntries.at, new Date(from * HOUR_MS), new Date(until)),
      ),
    )
    .groupBy(sql`1`);
  return Array.from({ length: Math.ceil(until / HOUR_MS) - from }, (_, index) => {
    const start = (from + index) * HOUR_MS;
    const points = rows.find(({ hour }) => hour === from + index)?.points;
    const next = countBefore(times, start + 1);
    // A file comes a little over an hour after the last, so now and then an hour has none.
    const isMissing =
      !points &&
      (times[next] ?? 0) > start + HOUR_MS &&
      (times[next] ?? 0) - (times[next - 1] ?? 0) > 1.5 * HOUR_MS;
    return { start, points: isMissing ? null : (points ?? 0), isMissing };
  });
}
