import { shareGain, type Timeline } from "@/lib/scoring/share";
import type { Rise } from "./backlog";
import type { Earning, Figure, Line } from "./facts";
import type { Step } from "./sift";
import { couldEarn, expectedIn, STILL_MS } from "./track";

/**
 * A card that changes passkey folds for one, then the other. So where an unread stretch spans the
 * change, a gain belongs to the side on which its counter competed, if it fits there. Returns
 * the times that then bound it.
 */
export function handover(
  { stints }: Timeline,
  { at, step, limits: { ppd } }: Rise,
  from: number,
): { notBefore: number; notAfter: number } {
  const start = stints[0]?.startedAt.getTime() ?? from;
  const end = stints.at(-1)?.endedAt?.getTime() ?? at;
  const { hasRisen, roseAt } = step.before;
  const beganThen =
    !hasRisen &&
    (step.from - roseAt >= STILL_MS || step.gain < expectedIn(at - (from + start) / 2, ppd));
  return {
    notBefore: from < start && start < at && beganThen ? start : -Infinity,
    notAfter: from < end && end < at && couldEarn(step.gain, end - from, ppd) ? end : Infinity,
  };
}

/** Sharing by time alone may not credit a card with more than this many times its PPD. */
const MOST_PACE_BY_TIME = 2.5;

/** Whether it spans a change of cards, and is too much for the slower to have had its share by time. */
function outpacesSlowerCard(
  { stints }: Timeline,
  { figure, amount, from, until }: Earning,
): boolean {
  const ppds = stints
    .filter(
      ({ startedAt, endedAt }) =>
        startedAt.getTime() < until && (endedAt?.getTime() ?? until) > from,
    )
    .map(({ averagePpd }) => averagePpd ?? 0);
  const slowest = Math.min(...ppds);
  return (
    figure === "points" &&
    slowest > 0 &&
    slowest < Math.max(...ppds) &&
    amount > MOST_PACE_BY_TIME * expectedIn(until - from, slowest)
  );
}

/** Shares an earning among the stints and months that it was earned in. */
export function place(timeline: Timeline, earning: Earning): Line[] {
  const { figure, amount, from, until, readingAt } = earning;
  const gain = { points: 0, units: 0, [figure]: amount };
  return shareGain(
    timeline,
    gain,
    new Date(from),
    new Date(until),
    outpacesSlowerCard(timeline, earning),
  ).map(({ stint, at, isBetweenMonths, points, units, estimated }) => ({
    readingAt,
    at: at.getTime(),
    stintId: stint?.id ?? null,
    reason: stint ? null : isBetweenMonths ? "outside" : "unassigned",
    estimated: estimated && stint !== null,
    points,
    units,
  }));
}

export function unscoredLine(
  figure: Figure,
  readingAt: number,
  { reason, amount, at }: Step["unscored"][number],
): Line {
  return {
    readingAt,
    at,
    stintId: null,
    reason,
    estimated: false,
    points: 0,
    units: 0,
    [figure]: amount,
  };
}
