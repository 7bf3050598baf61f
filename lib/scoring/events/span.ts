import { DAY_MS, HOUR_MS, MINUTE_MS } from "@/lib/core/time";

// An event's times, and those at which its source was read. All are milliseconds, and a day is the
// number of UTC days since 1970.

export interface Span {
  startsAt: number;
  endsAt: number;
  /** Later than the end if credit that validates late still counts. */
  countsUntil: number;
}

/** A reading this soon after the start or end counts as taken on it: the donor file drifts round the clock. */
export const BOUNDARY_GRACE_MS = 75 * MINUTE_MS;
/** A source is read from this long before the start, so that an outage over it can be shared by time. */
export const LEAD_MS = 2 * DAY_MS;
/** A reading from longer before the start than this is no basis for an estimate. */
export const OLDEST_BASIS_MS = 7 * DAY_MS;
const SHORTEST_OUTAGE_MS = 3 * HOUR_MS;
const GAPS_COMPARED = 12;

export function dayNumber(time: number): number {
  return Math.floor(time / DAY_MS);
}

/** Every UTC day that the event touches. */
export function daysOf({ startsAt, endsAt }: Pick<Span, "startsAt" | "endsAt">): number[] {
  const first = dayNumber(startsAt);
  return Array.from({ length: dayNumber(endsAt - 1) - first + 1 }, (_, index) => first + index);
}

/** The days on which one can be sure to be counted: the first reading may use up a sliver of a first day. */
export function playableDays({ startsAt, endsAt }: Pick<Span, "startsAt" | "endsAt">): number[] {
  return daysOf({ startsAt: Math.min(startsAt + BOUNDARY_GRACE_MS, endsAt - 1), endsAt });
}

/** How many of the ascending `times` are before `time`. */
export function countBefore(times: readonly number[], time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((times[middle] ?? 0) < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The reading from which an event's entrants are replayed. */
export function originOf({ startsAt }: Span, times: readonly number[]): number | undefined {
  const first = countBefore(times, startsAt - LEAD_MS);
  return (times[first] ?? Infinity) <= startsAt + BOUNDARY_GRACE_MS || first === 0
    ? times[first]
    : times[first - 1];
}

/** Whether a stretch without a reading is long, and far longer than this source's have been. */
export function isOutage(times: readonly number[], from: number, until: number): boolean {
  if (until - from <= SHORTEST_OUTAGE_MS) return false;
  const end = countBefore(times, from + 1);
  const recent = times.slice(Math.max(0, end - GAPS_COMPARED - 1), end);
  const gaps = recent.slice(1).map((time, index) => time - (recent[index] ?? 0));
  return until - from > 2 * (gaps.sort((a, b) => a - b)[gaps.length >> 1] ?? DAY_MS / 2);
}

/** The event's days that had ended by `until` without a reading, or lie partly before the first or after the last. */
export function unreadDays(span: Span, times: readonly number[], until: number): number[] {
  return daysOf(span).filter((day) => {
    const [start, end] = [day * DAY_MS, Math.min((day + 1) * DAY_MS, span.endsAt)];
    // The reading that closes the event stands for the end of its last day.
    const latest = end === span.endsAt ? end + BOUNDARY_GRACE_MS : end;
    const isCutShort =
      (times[0] ?? 0) > Math.max(start, span.startsAt) + BOUNDARY_GRACE_MS ||
      (times.at(-1) ?? 0) < end - BOUNDARY_GRACE_MS;
    return (
      end <= until && (isCutShort || (times[countBefore(times, start + 1)] ?? Infinity) > latest)
    );
  });
}
