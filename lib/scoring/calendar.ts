import { DAY_MS, MINUTE_MS, shift } from "@/lib/core/time";

/** How far into each hour everyone is read. */
export const POLL_MINUTE_MS = 55 * MINUTE_MS;

/** A UTC calendar month, as "2026-01". Sorts as text. */
export type Month = string;

/** The stretch in which gains score. It excludes its end. */
export interface MonthWindow {
  month: Month;
  opensAt: Date;
  endsAt: Date;
}

export type Calendar = (month: Month) => MonthWindow;

export function monthOf(time: Date): Month {
  return time.toISOString().slice(0, 7);
}

export function parseMonth(text: string): Month | null {
  return /^2\d{3}-(0[1-9]|1[0-2])$/.test(text) ? text : null;
}

export function monthStart(month: Month): Date {
  return new Date(`${month}-01T00:00:00Z`);
}

export function shiftMonth(month: Month, count: number): Month {
  const start = monthStart(month);
  start.setUTCMonth(start.getUTCMonth() + count);
  return monthOf(start);
}

export function monthEnd(month: Month): Date {
  return monthStart(shiftMonth(month, 1));
}

/** The last instant that still belongs to the month. */
export function lastInstant(month: Month): Date {
  return shift(monthEnd(month), -1);
}

const MONTH_NAME = new Intl.DateTimeFormat("en-US", {
  month: "long",
  year: "numeric",
  timeZone: "UTC",
});

export function monthName(month: Month): string {
  return MONTH_NAME.format(monthStart(month));
}

/** From `first` to `last`, both included. */
export function monthRange(first: Month, last: Month): Month[] {
  const range: Month[] = [];
  for (let month = first; month <= last; month = shiftMonth(month, 1)) range.push(month);
  return range;
}

/** A month that has opened keeps its opening; the others follow the start day. */
export function createCalendar(
  startDay: number,
  opened: ReadonlyMap<Month, Date> = new Map(),
): Calendar {
  const windows = new Map<Month, MonthWindow>();
  return (month) => {
    const window = windows.get(month) ?? {
      month,
      opensAt: opened.get(month) ?? shift(monthStart(month), (startDay - 1) * DAY_MS),
      endsAt: monthEnd(month),
    };
    windows.set(month, window);
    return window;
  };
}

/** Openings and closes after `from`, up to and including `to`, in order. */
export function monthBoundaries(calendar: Calendar, from: Date, to: Date): Date[] {
  const [first, last] = [monthOf(from), monthOf(to)];
  return (first === last ? [first] : monthRange(first, last))
    .flatMap((month) => [calendar(month).opensAt, calendar(month).endsAt])
    .filter((boundary) => boundary > from && boundary <= to);
}

export function resultPath(month: Month): string {
  return `/results/${month.replace("-", "/")}`;
}
