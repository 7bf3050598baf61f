import { DAY_MS, HOUR_MS } from "@/lib/core/time";
import { Cuts } from "./cuts";
import type { Limits, Reading } from "./facts";
import type { Sifted, Step } from "./sift";
import { couldEarn, daysAllowed, expectedIn, STILL_MS, surgeFactor } from "./track";

/** A rise in points, with what the later stages need to know of its reading. */
export interface Rise {
  index: number;
  at: number;
  limits: Limits;
  step: Step;
  /** The WUs that came with it, or null if they could not be read. */
  units: number | null;
}

/** Rises that upstream had kept back, and so were earned over a longer stretch. */
export interface Backlog {
  rises: Rise[];
  first: Rise;
  last: Rise;
  from: number;
}

/** More parts than this are a faster card, not a backlog. */
const MOST_PARTS = 6;
/** A part is too much for its own time, and not dwarfed by the largest. */
const PART_PPD_FACTOR = 2;
const SMALLEST_PART = 1 / 8;
const FAST_PACE = 1.5;
/** The two counts come from different services, and one may be this much later. */
const UNITS_LAG_MS = 3 * HOUR_MS;
/** How long a late gain may still turn out to have been only the first part. */
const SEQUEL_WITHIN_MS = 7 * DAY_MS;
/** A long pause before a stall must not spread its backlog thinner than this share of the PPD. */
const SLOWEST_PACE = 1 / 10;

export function pointsOf(rises: readonly Rise[]): number {
  return rises.reduce((sum, { step }) => sum + step.gain, 0);
}

/** Null unless all are known. */
export function unitsOf(counts: readonly (number | null)[]): number | null {
  return counts.reduce<number | null>(
    (sum, units) => (sum === null || units === null ? null : sum + units),
    0,
  );
}

/** `near` starts with the first rise after a standstill. Returns it with those that continue it. */
function continuation(near: Rise[], ppd: number): Rise[] {
  const largest = Math.max(...near.map(({ step }) => step.gain));
  const parts = near.filter(
    ({ at, step }, position) =>
      position > 0 &&
      step.gain >= largest * SMALLEST_PART &&
      step.gain > PART_PPD_FACTOR * expectedIn(at - step.before.roseAt, ppd),
  );
  if (parts.length >= MOST_PARTS) return [];
  return near.filter(({ index }) => index <= (parts.at(-1) ?? near[0] ?? { index }).index);
}

function asBacklog(rises: Rise[]): Backlog | undefined {
  const [first, last] = [rises[0], rises.at(-1)];
  if (!first || !last) return undefined;
  const { before, from } = first.step;
  const { ppd, holdPpdFactor } = first.limits;
  const points = pointsOf(rises);
  const outruns = (start: number): boolean => points >= expectedIn(last.at - start + STILL_MS, ppd);
  if (!outruns(from) || (unitsOf(rises.map((rise) => rise.units)) ?? 2) < 2) return undefined;
  // A card a little above its PPD that resumed during an outage fits the outage better than the whole pause.
  const fitsOwnTime =
    points ** 2 < expectedIn(last.at - from, ppd) * expectedIn(last.at - before.roseAt, ppd);
  if (fitsOwnTime && points <= FAST_PACE * expectedIn(last.at - from, ppd)) return undefined;

  if (rises.length > 1) {
    // One long WU, and an ordinary one soon after it.
    const longUnit = Math.max(0, ...rises.map(({ units, step }) => (units === 1 ? step.gain : 0)));
    if (points - longUnit <= PART_PPD_FACTOR * expectedIn(last.at - from, ppd)) return undefined;
    const believable = surgeFactor(holdPpdFactor) * ppd * daysAllowed(before, first.at);
    if (pointsOf(rises.filter(({ step }) => !step.accepted)) > believable) return undefined;
  }
  // A brief repeat of the old total after an outage gets the same as if it had never been read.
  const { outage } = before;
  if (outage && from - outage.to < STILL_MS && !outruns(outage.from))
    return { rises, first, last, from: outage.from };
  const longestMs = Math.round((points / (ppd * SLOWEST_PACE)) * DAY_MS);
  return {
    rises,
    first,
    last,
    from: Math.max(before.roseAt, last.at - longestMs),
  };
}

/** The WUs behind the first rise after a standstill, which need not show in the same reading. */
function withItsUnits(first: Rise, readings: readonly Reading[], unitSteps: Sifted["steps"]): Rise {
  const { index, at, step, units } = first;
  if ((unitSteps[index]?.before.roseAt ?? 0) > step.before.roseAt + UNITS_LAG_MS)
    return { ...first, units: null };
  let lagging = 0;
  for (
    let later = index + 1;
    units === 0 && (readings[later]?.at ?? Infinity) <= at + UNITS_LAG_MS;
    later += 1
  )
    lagging += unitSteps[later]?.gain ?? 0;
  return { ...first, units: units === null ? null : units + lagging };
}

/** Whether a card like this can have earned it over its stretch. If not, it is no excuse for a surge. */
export function isPlausible({ rises, first, last, from }: Backlog): boolean {
  return couldEarn(pointsOf(rises), last.at - from, PART_PPD_FACTOR * first.limits.ppd);
}

function followsOutage({ at, step }: Rise): boolean {
  return at - step.from >= STILL_MS;
}

/** The first reply after an outage was newer than our last reading, but stale all the same. */
function asCatchUp([first, ...rest]: Rise[]): Backlog | undefined {
  const caughtUp = asBacklog(rest);
  if (!first || !caughtUp || !followsOutage(first)) return undefined;
  const { from } = first.step;
  const rises = [first, ...rest];
  return couldEarn(pointsOf(rises), caughtUp.last.at - from, first.limits.ppd)
    ? { ...caughtUp, rises, first, from }
    : undefined;
}

export function findBacklogs(
  rises: readonly Rise[],
  readings: readonly Reading[],
  unitSteps: Sifted["steps"],
  cuts: Cuts,
): Backlog[] {
  cuts.nextStage();
  const indexAt = (start: number, time: number): number => {
    let index = start;
    while ((readings[index]?.at ?? Infinity) < time) index += 1;
    return index;
  };
  const backlogs: Backlog[] = [];
  /** The last gain that came late. If the total stands still straight after it, it was stale too. */
  let late: Backlog | undefined;
  for (const [position, first] of rises.entries()) {
    if (first.at - first.step.before.roseAt < STILL_MS) continue;
    // The rest may follow for as long again as makes a standstill.
    const end = indexAt(first.index, first.at + STILL_MS);
    const following = rises
      .slice(position + 1, position + end - first.index)
      .filter(({ index }) => index < end);
    const near = [withItsUnits(first, readings, unitSteps), ...following];
    const parts = continuation(near, first.limits.ppd);
    let backlog = asBacklog(parts) ?? asCatchUp(parts);
    cuts.rests(first.index, end);

    if (
      backlog &&
      late?.last.at === first.step.before.roseAt &&
      first.at < late.last.at + SEQUEL_WITHIN_MS
    ) {
      if (backlogs.at(-1) === late) backlogs.pop();
      backlog = {
        ...backlog,
        rises: [...late.rises, ...backlog.rises],
        first: late.first,
        from: late.from,
      };
    }
    if (backlog) backlogs.push(backlog);
    late =
      backlog ??
      (followsOutage(first)
        ? { rises: [first], first, last: first, from: first.step.from }
        : undefined);
    if (!late) continue;
    const { last } = late;
    const next = rises
      .slice(position, position + end - first.index + 1)
      .find(({ index }) => index > last.index);
    cuts.tie(
      late.first.index,
      Math.min(next?.index ?? Infinity, indexAt(last.index, last.at + SEQUEL_WITHIN_MS)),
    );
  }
  return backlogs;
}
