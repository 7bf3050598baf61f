import { elapsedMs, HOUR_MS, MINUTE_MS } from "@/lib/core/time";
import { lastInstant, monthBoundaries, monthOf, type Calendar } from "./calendar";
import { scale } from "./multiplier";
import type { Totals } from "./totals";

/** A reading this soon after a boundary counts as taken on it. */
export const GRACE_MS = 15 * MINUTE_MS;
/** A reset promises zero, so a few failed polls must not let earlier points back in. */
const RESET_GRACE_MS = 3 * HOUR_MS;

export interface StintSpan {
  id: number;
  startedAt: Date;
  endedAt: Date | null;
  /** That of its hardware when it started, if known. */
  averagePpd?: number | null;
  /** It began with a reset for which no usable reading could be had. */
  afterBlindReset?: boolean;
}

/** What decides where a name + passkey's gains go: the months, and its stints in order. */
export interface Timeline {
  calendar: Calendar;
  stints: readonly StintSpan[];
}

export interface Share extends Totals {
  /** Null for a share that does not score. */
  stint: StintSpan | null;
  isBetweenMonths: boolean;
  at: Date;
  estimated: boolean;
}

function boundaries({ calendar, stints }: Timeline, from: Date, to: Date): Date[] {
  const changes = stints
    .flatMap(({ startedAt, endedAt }) => (endedAt ? [startedAt, endedAt] : [startedAt]))
    .filter((time) => time > from && time <= to);
  const times = [...monthBoundaries(calendar, from, to), ...changes].map((time) => time.getTime());
  return [...new Set(times)].sort((a, b) => a - b).map((time) => new Date(time));
}

function graceAfter({ stints }: Timeline, time: Date): number {
  const isReset = stints.some(
    ({ afterBlindReset, startedAt }) => afterBlindReset && elapsedMs(startedAt, time) === 0,
  );
  return isReset ? RESET_GRACE_MS : GRACE_MS;
}

/**
 * Splits a gain earned since `from` at each boundary, in proportion to time, or with `byPpd` to
 * what each stint's hardware earns in that time. Nothing is lost.
 */
export function shareGain(
  timeline: Timeline,
  gain: Totals,
  from: Date,
  readAt: Date,
  byPpd = false,
): Share[] {
  const crossed = boundaries(timeline, from, readAt);
  const to =
    crossed.find((time) => elapsedMs(time, readAt) <= graceAfter(timeline, time)) ?? readAt;
  const ends = [...crossed.filter((time) => time < to), to];
  let weight = 0;
  const stretches = ends.map((end, index) => {
    const start = ends[index - 1] ?? from;
    const stint = timeline.stints.findLast(
      ({ startedAt, endedAt }) => startedAt <= start && !(endedAt && endedAt <= start),
    );
    const before = weight;
    weight += elapsedMs(start, end) * (byPpd ? (stint?.averagePpd ?? 1) : 1);
    return { start, end, stint, before, after: weight };
  });

  return stretches.map(({ start, end, stint, before, after }) => {
    const window = timeline.calendar(monthOf(start));
    const isBetweenMonths = start < window.opensAt;
    const partOf = (total: number): number =>
      scale(total, after, weight) - scale(total, before, weight);
    return {
      stint: stint && !isBetweenMonths ? stint : null,
      isBetweenMonths,
      at: end < window.endsAt ? end : lastInstant(window.month),
      points: partOf(gain.points),
      units: partOf(gain.units),
      estimated: ends.length > 1,
    };
  });
}
