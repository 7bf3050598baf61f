/** Where a score is heading. The final score should fall from `low` to `high` four times in five. */
export interface Projection {
  /** Points a day. */
  pace: number;
  expected: number;
  low: number;
  high: number;
}

/** One day cannot vary, and older ones than these say little about tomorrow. */
const FEWEST_DAYS = 2;
export const MOST_DAYS = 7;

/** Student's t at 90%, by degrees of freedom from 1: few days say little about their own spread. */
const T_90 = [3.08, 1.89, 1.64, 1.53, 1.48, 1.44];
/** A week can show a high one by chance. */
const MOST_CORRELATION = 0.3;

const sum = (values: readonly number[]): number => values.reduce((all, value) => all + value, 0);

/**
 * How much of a day's variance lasts. A WU that lands just after midnight makes one day low and the
 * next high, which evens out. A pause makes several days low, which adds up.
 */
function persistence(deviations: number[]): number {
  const squares = sum(deviations.map((deviation) => deviation ** 2));
  const neighbours = sum(
    deviations.map((deviation, day) => deviation * (deviations[day + 1] ?? 0)),
  );
  if (squares === 0) return 1;
  // Measured against their own mean, even independent days have a correlation of −1/n.
  const correlation = Math.min(MOST_CORRELATION, neighbours / squares + 1 / deviations.length);
  return (1 + correlation) / (1 - correlation);
}

/** From the points of consecutive stretches of 24 hours, the latest first. */
export function project(
  score: number,
  recentDays: readonly number[],
  daysLeft: number,
): Projection | null {
  const days = recentDays.slice(0, MOST_DAYS);
  const t = T_90[days.length - FEWEST_DAYS];
  if (t === undefined || daysLeft <= 0) return null;
  const pace = Math.max(0, sum(days) / days.length);
  const deviations = days.map((points) => points - pace);
  const variance = sum(deviations.map((deviation) => deviation ** 2)) / (days.length - 1);
  // The days to come will vary, the pace is only an estimate, and the last WUs may miss the end.
  const exposure = (daysLeft + daysLeft ** 2 / days.length) * persistence(deviations) + 1;
  const margin = t * Math.sqrt(variance * exposure);
  const expected = score + pace * daysLeft;
  return {
    pace,
    expected: Math.round(expected),
    low: Math.round(Math.max(score, expected - margin)),
    high: Math.round(expected + margin),
  };
}

export interface Chase {
  /** Only if it falls within the month. */
  overtakesInDays: number | null;
  /** The daily points that would draw level by the month's end. */
  neededPerDay: number;
}

export function chase(gap: number, pace: number, paceAhead: number, daysLeft: number): Chase {
  const days = gap / (pace - paceAhead);
  return {
    overtakesInDays: days > 0 && days <= daysLeft ? days : null,
    neededPerDay: Math.ceil(paceAhead + gap / daysLeft),
  };
}
