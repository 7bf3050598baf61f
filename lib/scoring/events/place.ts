import { DAY_MS } from "@/lib/core/time";
import { scale } from "@/lib/scoring/multiplier";
import type { Placer } from "@/lib/scoring/replay/facts";
import { BOUNDARY_GRACE_MS, dayNumber, isOutage, type Span } from "./span";

/** An event is its entrant's one stint. */
export const IN_EVENT = 1;

/** Those after `from` and up to `until`. One that would cut off a sliver at the start is left out. */
function midnightsBetween(from: number, until: number): number[] {
  const midnights = [];
  const first = dayNumber(from + BOUNDARY_GRACE_MS) + 1;
  for (let time = first * DAY_MS; time <= until; time += DAY_MS) midnights.push(time);
  return midnights;
}

/**
 * Shares a gain by time at the event's start and end, and after an outage among its days too.
 * Otherwise it belongs to the day of the reading that shows it. Nothing is lost.
 */
export function eventPlacer(span: Span, times: readonly number[]): Placer {
  const { startsAt, endsAt, countsUntil } = span;
  return ({ figure, amount, from, until: readAt, readingAt }) => {
    const midnights = isOutage(times, from, readAt)
      ? midnightsBetween(from, readAt).filter((time) => time > startsAt && time < countsUntil)
      : [];
    const crossed = [...new Set([startsAt, ...midnights, endsAt, countsUntil])]
      .filter((time) => from < time && time <= readAt)
      .sort((a, b) => a - b);
    const until = crossed.findLast((time) => readAt - time <= BOUNDARY_GRACE_MS) ?? readAt;
    const ends = [...crossed.filter((time) => time < until), until];
    const upTo = (time: number): number =>
      time === until ? amount : scale(amount, time - from, until - from);

    return ends.map((end, index) => {
      const start = ends[index - 1] ?? from;
      const counts = start >= startsAt && start < countsUntil;
      const share = upTo(end) - (index === 0 ? 0 : upTo(start));
      return {
        readingAt,
        at: end - 1,
        stintId: counts ? IN_EVENT : null,
        reason: counts ? null : "outside",
        estimated: counts && ends.length > 1,
        points: figure === "points" ? share : 0,
        units: figure === "units" ? share : 0,
      };
    });
  };
}
