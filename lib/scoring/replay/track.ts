import { DAY_MS, HOUR_MS } from "@/lib/core/time";
import type { Figure, Limits, Reading, Track } from "./facts";

/** One figure of one reading. */
export interface Sample {
  at: number;
  value: number | null;
  limits: Limits;
  /** Whether the WU count rose with it. Undefined if that is not known. */
  newUnit?: boolean;
  /** A verdict from outside: the WUs follow the points, and an old hold stays one. */
  forced?: Reading["verdict"] | "hold" | "discard" | "reanchor";
  /** No value, but nothing has been earned since this time. */
  quietSince?: number;
}

/** A total that has not risen for this long is standing still. */
export const STILL_MS = 12 * HOUR_MS;
/** Readings further apart than this leave time unread. */
const UNREAD_AFTER_MS = 3 * HOUR_MS;
const MOST_IDLE_DAYS = 7;
/** Ten times what the fastest GPUs finish. */
const UNITS_PER_DAY = 1000;
/** Credit lands in batches, so an unrated counter's hour may hold this much of a day. */
const FEWEST_UNRATED_DAYS = 1 / 4;
/** Below this, a gain is too small to follow for a day in case it falls back. */
const SLOWEST_UNRATED_PPD = 1_000_000;

/** What the hardware earns in so long. */
export function expectedIn(milliseconds: number, ppd: number): number {
  return (ppd * milliseconds) / DAY_MS;
}

function unreadBy(track: Track, at: number): number {
  const gap = at - track.settledAt;
  return track.unreadMs + (gap > UNREAD_AFTER_MS ? gap : 0);
}

/** The days that a gain may stand for: every unread one, up to seven idle ones, and at least one. */
export function daysAllowed(track: Track, at: number): number {
  const unreadMs = unreadBy(track, at);
  const idleMs = Math.min(MOST_IDLE_DAYS * DAY_MS, at - track.roseAt - unreadMs);
  return Math.max(1, (unreadMs + idleMs) / DAY_MS);
}

/** The PPD of its hardware, or else of its own best hour. */
export function usualPpd(track: Track, { ppd, unrated }: Limits): number {
  return unrated ? Math.max(SLOWEST_UNRATED_PPD, track.bestRate ?? 0) : ppd;
}

/** It does not depend on how many readings showed no change, since an event stores none of those. */
function unratedDays({ roseAt, settledAt }: Track, at: number): number {
  const idleDays = Math.min(MOST_IDLE_DAYS, (settledAt - roseAt) / DAY_MS);
  return Math.max(FEWEST_UNRATED_DAYS, idleDays + (at - settledAt) / DAY_MS);
}

/** The largest gain that is not held. */
export function allowance(
  figure: Figure,
  track: Track,
  { at, limits }: Pick<Sample, "at" | "limits">,
): number {
  if (limits.unrated) {
    const floor = figure === "units" ? limits.unrated.unitsPerDay : limits.ppd;
    return limits.holdPpdFactor * Math.max(floor, track.bestRate ?? 0) * unratedDays(track, at);
  }
  const days = daysAllowed(track, at);
  if (figure === "units") return UNITS_PER_DAY * days;
  const spare = track.spare && at <= track.spare.until ? track.spare.amount : 0;
  return Math.max(limits.holdMinimumPoints, limits.holdPpdFactor * limits.ppd * days, spare);
}

/** After a usable reading that earned nothing. */
export function standStill(track: Track, at: number): Track {
  const outage =
    track.outage ?? (at - track.settledAt >= STILL_MS ? { from: track.settledAt, to: at } : null);
  return { ...track, settledAt: at, unreadMs: unreadBy(track, at), outage };
}

/** After a reading from which gains count anew. */
export function restart(track: Track, at: number, mark: number): Track {
  return {
    ...track,
    mark,
    awaitsMark: false,
    settledAt: at,
    roseAt: at,
    unreadMs: 0,
    outage: null,
  };
}

export function rise(figure: Figure, track: Track, sample: Sample, gain: number): Track {
  const { at, limits } = sample;
  if (limits.unrated) {
    const rate = Math.round((gain * DAY_MS) / Math.max(HOUR_MS, at - track.roseAt));
    const bestRate = Math.max(track.bestRate ?? 0, rate);
    return Object.assign({}, restart(track, at, track.mark + gain), { hasRisen: true, bestRate });
  }
  const startsBacklog =
    figure === "points" &&
    at - track.roseAt >= STILL_MS &&
    gain >= expectedIn(STILL_MS, limits.ppd);
  const going = track.spare && at <= track.spare.until ? track.spare : null;
  const spare = startsBacklog
    ? { amount: allowance(figure, track, sample), until: at + STILL_MS }
    : going;
  return {
    ...restart(track, at, track.mark + gain),
    hasRisen: true,
    spare: spare && { ...spare, amount: spare.amount - gain },
  };
}

/** How many times its PPD a card cannot earn. A setting that is stricter applies to holds alone. */
export function surgeFactor(holdPpdFactor: number): number {
  return Math.max(5, holdPpdFactor);
}

/** What a card that is folding fast, and finishing a long WU, can still explain. */
export function couldEarn(points: number, milliseconds: number, ppd: number): boolean {
  return points <= expectedIn(1.5 * milliseconds + STILL_MS, ppd);
}
