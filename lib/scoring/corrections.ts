export interface Movement {
  at: Date;
  multiplied: number;
}

/**
 * The gains that are left once each deduction has cancelled what it corrects: a gain of its very
 * size, or else the largest ones before it.
 */
export function withoutCorrected<T extends Movement>(
  gains: readonly T[],
  deductions: readonly Movement[],
): T[] {
  const left = gains.map((gain) => ({ ...gain }));
  for (const { at, multiplied } of deductions) {
    let owed = -multiplied;
    const same = left.findLast((gain) => gain.multiplied === owed);
    const earlier = left
      .filter((gain) => gain.at <= at)
      .sort((a, b) => b.multiplied - a.multiplied);
    for (const gain of same ? [same] : earlier) {
      const taken = Math.max(0, Math.min(owed, gain.multiplied));
      gain.multiplied -= taken;
      owed -= taken;
    }
  }
  return left;
}
