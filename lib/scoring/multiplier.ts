export const MAX_MULTIPLIER = 1_000_000;

/** Exact, and half up; a negative amount rounds like its opposite, so a deduction undoes a credit. */
export function scale(amount: number, numerator: number, denominator: number): number {
  const twice = 2n * BigInt(Math.abs(amount)) * BigInt(numerator);
  const rounded = Number((twice + BigInt(denominator)) / (2n * BigInt(denominator)));
  return amount < 0 ? 0 - rounded : rounded;
}

/** Shifts the decimal text, because 1.005 * 100 is 100.49999… in floating point. */
function hundredths(multiplier: number): number {
  return Math.round(Number(`${multiplier}e2`));
}

export function roundMultiplier(multiplier: number): number {
  return hundredths(multiplier) / 100;
}

export function multiplierFor(bestPpd: number, averagePpd: number): number {
  return Math.min(MAX_MULTIPLIER, Math.max(1, scale(bestPpd, 100, averagePpd) / 100));
}

export function multiply(points: number, multiplier: number): number {
  return scale(points, hundredths(multiplier), 100);
}

export function unmultiply(multiplied: number, multiplier: number): number {
  return scale(multiplied, 100, hundredths(multiplier));
}

/** Rounds on the running total, so that a score does not depend on how often we poll. */
export function multipliedGain(pointsSoFar: number, gain: number, multiplier: number): number {
  return multiply(pointsSoFar + gain, multiplier) - multiply(pointsSoFar, multiplier);
}
