import { DAY_MS } from "@/lib/core/time";
import { unitsOf, type Rise } from "./backlog";
import type { Decision, Pace } from "./facts";
import { expectedIn, surgeFactor } from "./track";

/** A counter was folding if it earned this share of its PPD in a day, and not in one lone WU. */
const FOLDING_PACE = 1 / 10;
const REGULAR_WITHIN_MS = 3 * DAY_MS;

export interface Paced {
  pace: Pace;
  /** The points of this rise that the organiser has disallowed. */
  discarded: number;
}

/** Follows the last 24 hours' gains through one rise. A backlog is `excused`. */
export function followPace(
  pace: Pace,
  { at, step, limits, units }: Rise,
  excused: boolean,
  decisions: readonly Decision[],
): Paced {
  const covering = decisions.filter(
    ({ kind, since, until }) => kind === "surge" && since <= at && at <= until,
  );
  const decision = covering.find(({ choice }) => choice === "discard") ?? covering[0];
  const earnable = Math.round(expectedIn(Math.min(DAY_MS, at - step.before.roseAt), limits.ppd));
  const isVouchedFor = excused || step.accepted;
  const discarded =
    decision?.choice === "discard" && !isVouchedFor ? Math.max(0, step.gain - earnable) : 0;

  // What a faster card earned says nothing against the one that replaced it.
  const recent =
    limits.ppd < (pace.ppd ?? 0) / 2 ? [] : pace.recent.filter(([time]) => at - time < DAY_MS);
  // After an outage, only a day's share of the gain belongs to the last day.
  const inDay = Math.round(step.gain * Math.min(1, DAY_MS / (at - step.from)));
  if (!decision && !isVouchedFor) recent.push([at, inDay, units]);
  const points = recent.reduce((sum, [, gain]) => sum + gain, 0);
  const isRegular =
    units !== 1 || (step.before.hasRisen && at - step.before.roseAt <= REGULAR_WITHIN_MS);
  const wasFolding = step.accepted
    ? pace.wasFolding
    : isRegular && Math.max(points, inDay) >= limits.ppd * FOLDING_PACE;

  let surge = pace.surge && at - pace.surge.until < DAY_MS ? pace.surge : null;
  const unitCount = unitsOf(recent.map(([, , count]) => count));
  if (
    recent.at(-1)?.[0] === at &&
    points > surgeFactor(limits.holdPpdFactor) * limits.ppd &&
    (unitCount ?? recent.length) > 1
  ) {
    surge = surge
      ? {
          ...surge,
          until: at,
          amount: surge.amount + step.gain,
          units: unitsOf([surge.units, units]),
        }
      : {
          kind: "surge",
          figure: "points",
          at,
          since: recent[0]?.[0] ?? at,
          until: at,
          before: step.before.mark,
          amount: points,
          units: unitCount,
        };
  }
  return { pace: { recent, ppd: limits.ppd, surge, wasFolding }, discarded };
}
