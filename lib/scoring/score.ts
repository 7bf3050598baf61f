export interface Score {
  points: number;
  multiplied: number;
  units: number;
}

export const ZERO_SCORE: Score = { points: 0, multiplied: 0, units: 0 };

export function sumScores(scores: Iterable<Score>): Score {
  const sum = { ...ZERO_SCORE };
  for (const score of scores) {
    sum.points += score.points;
    sum.multiplied += score.multiplied;
    sum.units += score.units;
  }
  return sum;
}

export function subtractScore(from: Score, amount: Score): Score {
  return {
    points: from.points - amount.points,
    multiplied: from.multiplied - amount.multiplied,
    units: from.units - amount.units,
  };
}

export function isZeroScore(score: Score): boolean {
  return score.points === 0 && score.multiplied === 0 && score.units === 0;
}

/** A balance can be negative after a deduction; a shown score cannot. */
export function shownScore(balance: Score): Score {
  return {
    points: Math.max(0, balance.points),
    multiplied: Math.max(0, balance.multiplied),
    units: Math.max(0, balance.units),
  };
}
