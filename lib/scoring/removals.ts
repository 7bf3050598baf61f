import type { Dated } from "./happenings/deductions";
import { expectedIn } from "./replay/track";

// Folding@home says how much it removed from a total, but not which points.

/** What one reading added to the total, and the parts of that which are still in a score. */
export interface Gain<Part extends { points: number }> {
  at: number;
  size: number;
  parts: Part[];
}

type Sized = Pick<Gain<never>, "at" | "size">;

/** A gain stands out at this many times what the hardware earns since the one before. */
const STANDS_OUT = 2;
/** How many times the drop a gain may be, since it holds real work too. */
const CLOSE_MATCH = 2;
const POOR_MATCH = 10;

export function pointsOf(parts: readonly { points: number }[]): number {
  return parts.reduce((sum, { points }) => sum + points, 0);
}

function sizeOf(gains: readonly Sized[]): number {
  return gains.reduce((sum, { size }) => sum + size, 0);
}

/** The newest of the gains that are too small alone, until together they reach the amount. */
function newestSteps<G extends Sized>(gains: readonly G[], amount: number): G[] {
  const steps: G[] = [];
  for (const gain of gains.toReversed())
    if (gain.size < amount && sizeOf(steps) < amount) steps.push(gain);
  return steps;
}

/** The smallest gain that is enough alone, if it is at most `times` the amount. */
function nearest<G extends Sized>(
  gains: readonly G[],
  amount: number,
  times: number,
): G | undefined {
  return gains
    .filter(({ size }) => size >= amount && size <= times * amount)
    .sort((a, b) => a.size - b.size || b.at - a.at)[0];
}

/** The gain nearest the amount, or several that come nearer. Those that stand out are tried first. */
function likeliest<G extends Sized>(gains: readonly G[], amount: number, ppd: number): G[] {
  const suspects = gains.filter(({ at, size }, index) => {
    const previous = gains[index - 1];
    return !previous || size > STANDS_OUT * expectedIn(at - previous.at, ppd);
  });
  const suspect = nearest(suspects, amount, CLOSE_MATCH);
  const match = suspect ?? nearest(gains, amount, CLOSE_MATCH);
  // Older small gains can add up to any amount by chance.
  const steps = newestSteps(
    suspects.filter(({ at }) => !match || at > match.at),
    amount,
  );
  if (sizeOf(steps) >= amount && sizeOf(steps) < (suspect?.size ?? Infinity)) return steps;
  const smaller = gains.filter(({ size }) => size < amount);
  const whole = match ?? nearest(gains, amount, sizeOf(smaller) < amount ? Infinity : POOR_MATCH);
  return whole ? [whole] : smaller;
}

/** Takes a drop out of the gains in place, and returns what of it was in a score. Oldest gain first. */
export function removeDrop<Part extends { points: number }>(
  gains: readonly Gain<Part>[],
  { at, amount }: Dated,
  ppd: number,
): Part[] {
  const earlier = gains.filter((gain) => gain.at < at);
  const taken: Part[] = [];
  let unexplained = amount;
  for (const gain of likeliest(earlier, amount, ppd).sort((a, b) => b.size - a.size)) {
    const removed = Math.max(0, Math.min(unexplained, gain.size));
    unexplained -= removed;
    let owed = removed - (gain.size - pointsOf(gain.parts));
    gain.size -= removed;
    for (const part of gain.parts) {
      const points = Math.min(owed, part.points);
      if (points <= 0) continue;
      taken.push({ ...part, points });
      part.points -= points;
      owed -= points;
    }
  }
  return taken;
}

/** What is still gone of each fall, given the falls and returns in order as negative and positive amounts. */
export function stillRemoved(changes: readonly Dated[]): Dated[] {
  const drops: Dated[] = [];
  for (const { at, amount } of changes) {
    if (amount < 0) drops.push({ at, amount: -amount });
    let returned = Math.max(0, amount);
    for (const drop of drops.toReversed()) {
      const back = Math.min(returned, drop.amount);
      drop.amount -= back;
      returned -= back;
    }
  }
  return drops.filter(({ amount }) => amount > 0);
}
