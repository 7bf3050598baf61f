import { groupBy } from "@/lib/core/collections";
import { startOfDay } from "./happening";

// An adjustment is dated when it is made, but a deduction says that earlier points were not real.
// It does not say which, so it comes off those that stand out most.

export interface Dated {
  at: number;
  amount: number;
}

function sum(amounts: readonly number[]): number {
  return amounts.reduce((total, amount) => total + Math.max(0, amount), 0);
}

/** How much of `cut` each amount gives up if the highest are brought down together. */
function level(amounts: readonly number[], cut: number): number[] {
  const above = (height: number): number[] => amounts.map((amount) => Math.max(0, amount - height));
  let [low, high] = [0, Math.max(0, ...amounts)];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (sum(above(middle)) <= cut) high = middle;
    else low = middle + 1;
  }
  let spare = low > 0 ? cut - sum(above(low)) : 0;
  return above(low).map((taken, index) =>
    (amounts[index] ?? 0) >= low && spare-- > 0 ? taken + 1 : taken,
  );
}

/** All from an amount that matches it. Or else the highest fall to the median, one by one, then all. */
function shareCut(amounts: readonly number[], cut: number): number[] {
  const match = amounts.lastIndexOf(cut);
  if (match >= 0) return amounts.map((_, index) => (index === match ? cut : 0));
  const highestFirst = [...amounts.entries()].sort(([, a], [, b]) => b - a);
  const median = Math.max(0, highestFirst[Math.floor(amounts.length / 2)]?.[1] ?? 0);
  const kept = [...amounts];
  let left = cut;
  for (const [index, amount] of highestFirst) {
    const taken = Math.min(left, Math.max(0, amount - median));
    kept[index] = amount - taken;
    left -= taken;
  }
  return level(kept, left).map(
    (taken, index) => taken + (amounts[index] ?? 0) - (kept[index] ?? 0),
  );
}

/** Takes `cut` off the gains in place, by day and then within each day. Returns what is left over. */
function takeOff(gains: Dated[], cut: number): number {
  const amountsOf = (some: Dated[]): number[] => some.map(({ amount }) => amount);
  const days = amountsOf(gains).includes(cut)
    ? [gains]
    : [...groupBy(gains, ({ at }) => startOfDay(at)).values()];
  const shares = shareCut(
    days.map((day) => sum(amountsOf(day))),
    cut,
  );
  for (const [index, day] of days.entries()) {
    const taken = shareCut(amountsOf(day), shares[index] ?? 0);
    day.forEach((gain, place) => (gain.amount -= taken[place] ?? 0));
  }
  return cut - sum(shares);
}

/** An adjustment first undoes those of the other sign before it, the latest first. */
function netAdjustments(adjustments: readonly Dated[]): Dated[] {
  const open: Dated[] = [];
  for (const adjustment of adjustments) {
    let { amount } = adjustment;
    const undone = open.findLastIndex((earlier) => earlier.amount === -amount);
    if (undone >= 0) {
      open.splice(undone, 1);
      continue;
    }
    for (let last; (last = open.at(-1)) && last.amount * amount < 0;) {
      const offset = Math.sign(amount) * Math.min(Math.abs(amount), Math.abs(last.amount));
      last.amount += offset;
      amount -= offset;
      if (last.amount === 0) open.pop();
    }
    if (amount !== 0) open.push({ ...adjustment, amount });
  }
  return open;
}

/**
 * One member's month, in order of time, as it really went. `earned` is what is left of their gains.
 * `granted` counts towards the score but was folded on no day: additions, and excess deductions.
 */
export function applyAdjustments(
  gains: readonly Dated[],
  adjustments: readonly Dated[],
): { earned: Dated[]; granted: Dated[] } {
  const earned = gains.map((gain) => ({ ...gain }));
  const granted = netAdjustments(adjustments).map(({ at, amount }) => ({
    at,
    amount:
      amount > 0
        ? amount
        : -takeOff(
            earned.filter((gain) => gain.at <= at),
            -amount,
          ),
  }));
  const counts = ({ amount }: Dated): boolean => amount !== 0;
  return { earned: earned.filter(counts), granted: granted.filter(counts) };
}

/** A small deduction must not take a true record away. */
const GUESSED_SHARE = 0.1;

/** The days that lost so much from within their gains that what is left of them is only a guess. */
export function guessedDays(gains: readonly Dated[], earned: readonly Dated[]): number[] {
  const left = new Map(earned.map(({ at, amount }) => [at, amount]));
  return [...groupBy(gains, ({ at }) => startOfDay(at))].flatMap(([day, own]) => {
    const trimmed = sum(own.map(({ at, amount }) => amount - (left.get(at) ?? amount)));
    return trimmed > GUESSED_SHARE * sum(own.map(({ amount }) => amount)) ? day : [];
  });
}
