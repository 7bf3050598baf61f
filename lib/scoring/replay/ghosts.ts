import { DAY_MS, HOUR_MS } from "@/lib/core/time";
import type { Figure, Ghost, Track } from "./facts";
import { allowance, couldEarn, expectedIn, type Sample } from "./track";

// What was discarded may fall out of the total, and what was removed may come back. Neither is a
// loss or a gain.

const MOST_GHOSTS = 3;
/** After that, the same jump is a new question. */
const DISCARDED_RETURNS_WITHIN_MS = DAY_MS;
/** After that, only a gain too large to believe is taken for the removed amount. */
const SMALL_RETURNS_WITHIN_MS = 30 * DAY_MS;
/** Less than this cannot be told from an ordinary WU or two. */
const SMALLEST_RETURN_MS = 2 * HOUR_MS;
const SMALLEST_RETURN_UNITS = 20;
const SMALLEST_PART = 1 / 5;

export function withGhost(track: Track, ghost: Ghost): Track {
  return ghost.amount > 0
    ? { ...track, ghosts: [...track.ghosts, ghost].slice(-MOST_GHOSTS) }
    : track;
}

function hasLeft({ amount }: Ghost, fall: number, limit: number): boolean {
  return fall <= amount && fall > amount / 2 && amount - fall <= limit;
}

/** A day's points cannot hide in an ordinary gain. */
function isLarge(figure: Figure, { limits }: Sample, amount: number): boolean {
  return figure === "points" && amount > limits.ppd;
}

/** How much of a removed amount a gain too large for its time has brought back, if it is a good part. */
function partReturned(
  figure: Figure,
  track: Track,
  sample: Sample,
  ghost: Ghost,
  gain: number,
): number {
  const part = gain - Math.round(expectedIn(sample.at - track.roseAt, sample.limits.ppd));
  const isPart =
    ghost.reason === "reanchored" &&
    ghost.absentSince !== null &&
    gain < ghost.amount &&
    part >= ghost.amount * SMALLEST_PART;
  return isPart &&
    isLarge(figure, sample, part) &&
    !couldEarn(gain, sample.at - track.roseAt, sample.limits.ppd)
    ? part
    : 0;
}

function hasReturned(
  figure: Figure,
  track: Track,
  sample: Sample,
  ghost: Ghost,
  gain: number,
): boolean {
  const { amount } = ghost;
  const absentMs = sample.at - (ghost.absentSince ?? 0);
  if (gain < amount) return false;
  if (ghost.reason === "discarded") return absentMs <= DISCARDED_RETURNS_WITHIN_MS;
  if (gain > allowance(figure, track, sample))
    return gain - amount <= allowance(figure, track, sample);
  if (absentMs > SMALL_RETURNS_WITHIN_MS) return false;
  if (isLarge(figure, sample, amount))
    return gain > expectedIn(sample.at - track.roseAt, sample.limits.ppd) + amount / 2;
  if (amount < gain / 2) return false;
  if (figure === "units") return amount >= SMALLEST_RETURN_UNITS;
  if (sample.newUnit === false) return true;
  const earnable = 2 * expectedIn(sample.at - track.roseAt, sample.limits.ppd);
  const standsOut = gain === amount || (amount > earnable && gain - amount <= earnable);
  return standsOut && amount > expectedIn(SMALLEST_RETURN_MS, sample.limits.ppd);
}

export interface Haunting {
  ghost: Ghost;
  /** How it moved the total. */
  change: number;
  isPartial: boolean;
  /** With the mark moved along. */
  track: Track;
}

/** The ghost whose coming or going explains this value, if one does. */
export function findHaunting(
  figure: Figure,
  track: Track,
  sample: Sample,
  value: number,
): Haunting | undefined {
  const gain = value - track.mark;
  for (const ghost of track.ghosts.toReversed()) {
    const moved = (change: number, after: Partial<Ghost>): Haunting => {
      const ghosts = track.ghosts.map((other) =>
        other === ghost ? { ...ghost, ...after } : other,
      );
      const isPartial = Math.abs(change) < ghost.amount;
      return { ghost, change, isPartial, track: { ...track, ghosts, mark: track.mark + change } };
    };
    if (ghost.absentSince === null) {
      if (hasLeft(ghost, -gain, allowance(figure, track, sample)))
        return moved(-ghost.amount, { absentSince: sample.at });
    } else if (hasReturned(figure, track, sample, ghost, gain)) {
      return moved(ghost.amount, { absentSince: null });
    }
    const part = partReturned(figure, track, sample, ghost, gain);
    if (part > 0) return moved(part, { amount: ghost.amount - part });
  }
  return undefined;
}

/** For a return that the organiser says was earned. */
export function withoutGhost(track: Track, ghost: Ghost): Track {
  return { ...track, ghosts: track.ghosts.filter((other) => other !== ghost) };
}
