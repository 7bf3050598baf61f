import { formatDay } from "@/lib/core/format-time";
import { DAY_MS, dayOf, floorTime, HOUR_MS, shift } from "@/lib/core/time";
import { hourlySlot } from "@/lib/ledger/polling/slots";
import {
  monthEnd,
  monthName,
  monthOf,
  monthRange,
  monthStart,
  parseMonth,
  shiftMonth,
} from "@/lib/scoring/calendar";

export type PeriodKind = "day" | "month" | "year";
export type Resolution = "hour" | "day" | "month";

/** A UTC day, month or year. Its kind is also the name of its query parameter. */
export interface Period {
  kind: PeriodKind;
  /** "2026-01-31", "2026-01" or "2026". */
  key: string;
  from: Date;
  to: Date;
  /** The last 24 hours instead of a calendar day. */
  rolling?: boolean;
}

export const PERIOD_KINDS: PeriodKind[] = ["day", "month", "year"];
export const RESOLUTION_OF: Record<PeriodKind, Resolution> = {
  day: "hour",
  month: "day",
  year: "month",
};

export function periodAround(kind: PeriodKind, time: Date): Period {
  if (kind === "day") {
    const from = new Date(dayOf(time));
    return { kind, key: dayOf(time), from, to: shift(from, DAY_MS) };
  }
  const key = kind === "month" ? monthOf(time) : String(time.getUTCFullYear());
  const first = kind === "month" ? key : `${key}-01`;
  return {
    kind,
    key,
    from: monthStart(first),
    to: monthStart(shiftMonth(first, kind === "month" ? 1 : 12)),
  };
}

/** The hours of the last 24 polls, so that it agrees with the boards, and the hour under way. */
export function last24Hours(now: Date): Period {
  const endOfHour = (time: Date): Date => bucketEnd("hour", floorTime(time, HOUR_MS));
  const from = shift(endOfHour(hourlySlot(now)), -DAY_MS);
  return { kind: "day", key: dayOf(now), from, to: endOfHour(now), rolling: true };
}

/** Null for a date that does not exist, such as 30 February. */
export function parsePeriod(kind: PeriodKind, key: string): Period | null {
  const day = { day: key, month: `${key}-01`, year: `${key}-01-01` }[kind];
  if (!parseMonth(day.slice(0, 7)) || Number.isNaN(Date.parse(day))) return null;
  const period = periodAround(kind, new Date(day));
  return period.key === key ? period : null;
}

/** The period that a query asks for, or null if it is impossible or has not begun. */
export function requestedPeriod(
  query: Partial<Record<PeriodKind, string>>,
  fallback: Period,
  now: Date,
): Period | null {
  const kind = PERIOD_KINDS.find((candidate) => query[candidate]);
  const period = kind ? parsePeriod(kind, query[kind] ?? "") : fallback;
  return period && period.from <= now ? period : null;
}

export function periodName({ kind, key, from, rolling }: Period): string {
  if (rolling) return "Last 24 hours";
  return kind === "day" ? formatDay(from) : kind === "month" ? monthName(key) : key;
}

export function bucketEnd(resolution: Resolution, start: Date): Date {
  return resolution === "month"
    ? monthEnd(monthOf(start))
    : shift(start, resolution === "day" ? DAY_MS : HOUR_MS);
}

export function bucketStarts(resolution: Resolution, from: Date, to: Date): Date[] {
  if (resolution === "month")
    return monthRange(monthOf(from), monthOf(shift(to, -1))).map(monthStart);
  const starts: Date[] = [];
  for (let start = from; start < to; start = bucketEnd(resolution, start)) starts.push(start);
  return starts;
}
