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

/** The later readings that can say anything: one below the mark proves nothing. */
function* readingsAfter(samples: readonly Sample[], start: number, mark: number): Generator<Seen> {
  for (let index = start + 1; index < samples.length; index += 1) {
    const { at, value } = samples[index] ?? {};
    if (at !== undefined && value != null && value >= mark) yield { index, at, value };
  }
}

export interface FallBack {
  /** The first reading after the spike. */
  index: number;
  /** The reading that made it certain, or Infinity while the jump may still return. */
  certainAt: number;
}

/** Whether a jump too large to believe has fallen back. One reply of the old total is merely stale. */
export function findFallBack(
  samples: readonly Sample[],
  start: number,
  mark: number,
  high: number,
): FallBack | undefined {
  let low: Seen[] = [];
  for (const seen of readingsAfter(samples, start, mark)) {
    const [first, last] = [low[0], low.at(-1)];
    const isLow = seen.value < (first ? high : (mark + high) / 2);
    if (first && last) {
      const isRising = isLow && seen.value > last.value && last.value > mark;
      const hasLasted =
        seen.at - first.at >= CERTAIN_AFTER_MS &&
        (last.value > mark || (isLow && low.length + 1 >= CERTAIN_AFTER_READINGS));
      if (isRising || hasLasted) return { index: first.index, certainAt: seen.index };
    }
    if (isLow) low.push(seen);
    else low = [];
  }
  const [first] = low;
  return first && (low.length > 1 || first.value > mark)
    ? { index: first.index, certainAt: Infinity }
    : undefined;
}

/**
 * Whether a believable rise was a spike all the same: seen once, then left behind for hours by a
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
