import { expectedIn } from "./replay/track";

// Folding@home says how much it removed from a total, but not which points.

/** What one reading added to the total, and the parts of that which are still in a score. */
export interface Gain<Part extends { points: number }> {
  at: number;
  size: number;
  parts: Part[];
}

export interface Drop {
  at: number;
  amount: number;
}

type Sized = Pick<Gain<never>, "at" | "size">;

/** A gain stands out at this many times what the hardware earns since the one before. */
const STANDS_OUT = 2;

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

/** The gain nearest the amount, or several that come nearer. Those that stand out are tried first. */
function likeliest<G extends Sized>(gains: readonly G[], amount: number, ppd: number): G[] {
  const suspects = gains.filter(({ at, size }, index) => {
    const previous = gains[index - 1];
    return !previous || size > STANDS_OUT * expectedIn(at - previous.at, ppd);
  });
  const pool = sizeOf(suspects) >= amount ? suspects : gains;
  const [whole] = pool
    .filter(({ size }) => size >= amount)
    .sort((a, b) => a.size - b.size || b.at - a.at);
  if (!whole) return [...pool];
  // Older small gains can add up to any amount by chance, so they only beat a poor match.
  const isPoorMatch = whole.size > 2 * amount;
  const steps = newestSteps(
    suspects.filter(({ at }) => isPoorMatch || at > whole.at),
    amount,
  );
  return sizeOf(steps) >= amount && sizeOf(steps) < whole.size ? steps : [whole];
}

/** Takes a drop out of the gains in place, and returns what of it was in a score. Oldest gain first. */
export function removeDrop<Part extends { points: number }>(
  gains: readonly Gain<Part>[],
  { at, amount }: Drop,
  ppd: number,
): Part[] {
  const earlier = gains.filter((gain) => gain.at < at);
  const taken: Part[] = [];
  let unexplained = amount;
  for (const gain of likeliest(earlier, amount, ppd).sort((a, b) => b.size - a.size)) {
    const removed = Math.max(0, Math.min(unexplained, gain.size));
    unexplained -= removed;
    let owed = removed - (gain.size - gain.parts.reduce((sum, { points }) => sum + points, 0));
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
