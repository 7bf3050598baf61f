import { MINUTE_MS } from "@/lib/core/time";
import { lastInstant, monthBoundaries, monthOf, type Calendar } from "./calendar";
import { scale } from "./multiplier";
import type { Totals } from "./totals";

/** A reading this soon after a boundary counts as taken on it. */
const GRACE_MS = 15 * MINUTE_MS;

export interface StintSpan {
  id: number;
  multiplier: number;
  startedAt: Date;
  endedAt: Date | null;
}

/** What decides where a name + passkey's gains go: the months, and its stints in order. */
export interface Timeline {
  calendar: Calendar;
  stints: readonly StintSpan[];
}

export interface Share extends Totals {
  /** Null for a share that does not score. */
  stint: StintSpan | null;
  at: Date;
  estimated: boolean;
}

function boundaries({ calendar, stints }: Timeline, from: Date, to: Date): Date[] {
  const changes = stints
    .map((stint) => stint.startedAt)
    .filter((time) => time > from && time <= to);
  const times = [...monthBoundaries(calendar, from, to), ...changes].map((time) => time.getTime());
  return [...new Set(times)].sort((a, b) => a - b).map((time) => new Date(time));
}

/** Splits a gain earned since `from` at each boundary, in proportion to time. Nothing is lost. */
export function shareGain(timeline: Timeline, gain: Totals, from: Date, readAt: Date): Share[] {
  const crossed = boundaries(timeline, from, readAt);
  const to = crossed.find((time) => readAt.getTime() - time.getTime() <= GRACE_MS) ?? readAt;
  const ends = [...crossed.filter((time) => time < to), to];
  const earnedBy = (total: number, time: Date): number =>
    scale(total, time.getTime() - from.getTime(), to.getTime() - from.getTime());

  return ends.map((end, index) => {
    const start = ends[index - 1] ?? from;
    const window = timeline.calendar(monthOf(start));
    const stint = timeline.stints.findLast((candidate) => candidate.startedAt <= start);
    return {
      stint: stint && start >= window.opensAt ? stint : null,
      at: end < window.endsAt ? end : lastInstant(window.month),
      points: earnedBy(gain.points, end) - earnedBy(gain.points, start),
      units: earnedBy(gain.units, end) - earnedBy(gain.units, start),
      estimated: ends.length > 1,
    };
  });
}
