import { DAY_MS, HOUR_MS } from "@/lib/core/time";
import type { Sample } from "./track";

/** Shorter dips are stale replies, and mend themselves. */
export const STUCK_AFTER_MS = 3 * HOUR_MS;
/** A total that stays put for this long, over several readings, is no stale reply. */
const CERTAIN_AFTER_MS = DAY_MS;
const CERTAIN_AFTER_READINGS = 3;

interface Seen {
  index: number;
  at: number;
  value: number;
}

export interface Jump {
  /** Its reading, and the totals before and after. */
  start: number;
  mark: number;
  high: number;
  /** A fall that begins later than this is not its undoing. */
  until: number;
}

export interface Fate {
  /** The first reading after it fell back, if it did. */
  fellAt?: number;
  /** The reading that made that certain, or Infinity while it may yet turn out otherwise. */
  certainAt: number;
}

/** Whether a jump has fallen back. One reply of the old total is merely stale, and a lower one proves nothing. */
export function fateOf(samples: readonly Sample[], { start, mark, high, until }: Jump): Fate {
  let low: Seen[] = [];
  for (let index = start + 1; index < samples.length; index += 1) {
    const { at = 0, value = null } = samples[index] ?? {};
    const [first, last] = [low[0], low.at(-1)];
    if (!first && at > until && index - start > CERTAIN_AFTER_READINGS) return { certainAt: index };
    if (value === null || value < mark) continue;
    const isLow = value < (first ? high : (mark + high) / 2);
    if (first && last) {
      const isRising = isLow && value > last.value && last.value > mark;
      const hasLasted =
        at - first.at >= CERTAIN_AFTER_MS &&
        (last.value > mark || (isLow && low.length + 1 >= CERTAIN_AFTER_READINGS));
      if (isRising || hasLasted) return { fellAt: first.index, certainAt: index };
    }
    if (isLow) low.push({ index, at, value });
    else low = [];
  }
  const [first] = low;
  return {
    fellAt: first && (low.length > 1 || first.value > mark) ? first.index : undefined,
    certainAt: Infinity,
  };
}

/**
 * Whether an ordinary rise was a spike all the same: seen once, then left behind for hours by a
 * total that rises from lower down. Also gives the reading that settles this, or Infinity.
 */
export function checkRise(
  samples: readonly Sample[],
  start: number,
  mark: number,
  high: number,
): { isSpike: boolean; certainAt: number } {
  const roseAt = samples[start]?.at ?? 0;
  let firstLow: number | undefined;
  for (let index = start + 1; index < samples.length; index += 1) {
    const { at = 0, value = null } = samples[index] ?? {};
    if (value !== null && value >= high) return { isSpike: false, certainAt: index };
    if (value !== null && value >= mark) {
      firstLow ??= value;
      if (value > firstLow && at - roseAt >= STUCK_AFTER_MS)
        return { isSpike: true, certainAt: index };
    }
    if (at - roseAt > CERTAIN_AFTER_MS && index - start > CERTAIN_AFTER_READINGS)
      return { isSpike: false, certainAt: index };
  }
  return { isSpike: false, certainAt: Infinity };
}
