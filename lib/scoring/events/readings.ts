import { HOUR_MS } from "@/lib/core/time";
import type { Reading } from "@/lib/scoring/replay/facts";
import { BOUNDARY_GRACE_MS, countBefore, type Span } from "./span";

// Only a change is stored. With the times at which the source was read, that gives every reading.

/** A counter's totals from this time on. Null points mean that its row was missing. */
export type Movement = [at: number, points: number | null, units: number | null];

/** What all the entrants of one event share. */
export interface Course {
  span: Span;
  /** When the source was read, ascending. */
  times: readonly number[];
  origin: number;
  /** Credit follows the person, so what they gained while out of the team is not the team's. */
  followsPerson: boolean;
  areTeams: boolean;
}

/** Enough to tell a spike or a dip from a stale reply. Of a longer standstill, only its end matters. */
const QUIET_READINGS = 3;
/** A shorter absence from the list is a fault of the list. */
const LEFT_AFTER_MS = 6 * HOUR_MS;
/** A new name with more WUs than these has brought them along. */
const NEWCOMER_UNITS = 200;
const NEWCOMER_UNITS_PER_HOUR = 10;

function verdictOn(
  { span, times, followsPerson }: Course,
  [at, , units]: Movement,
  previous: Reading | undefined,
  missingSince: number | undefined,
): Reading["verdict"] {
  if (!previous) return undefined;
  const lastMissed = times[countBefore(times, at) - 1] ?? 0;
  if (followsPerson && lastMissed - (missingSince ?? Infinity) >= LEFT_AFTER_MS) return "restart";
  // Nothing from before the start can score, so it must not hold up what follows.
  if (previous.at < span.startsAt && at <= span.startsAt + BOUNDARY_GRACE_MS) return "believe";
  const mostUnits = NEWCOMER_UNITS + (NEWCOMER_UNITS_PER_HOUR * (at - previous.at)) / HOUR_MS;
  return previous.points === 0 && (units ?? 0) > mostUnits ? "lifetime" : undefined;
}

/** The readings that some movements stand for, with long standstills thinned out. */
export function expand(course: Course, movements: readonly Movement[]): Reading[] {
  const { times, origin } = course;
  const readings: Reading[] = [];
  for (const [index, movement] of movements.entries()) {
    const [at, points, units] = movement;
    if (points === null) continue;
    const before = movements[index - 1];
    const missingSince = before?.[1] === null ? before[0] : undefined;
    const verdict = verdictOn(course, movement, readings.at(-1), missingSince);
    readings.push({ at, points, units, verdict });

    const first = countBefore(times, at + 1);
    const end = countBefore(times, movements[index + 1]?.[0] ?? Infinity);
    const quiet = times.slice(first, Math.min(end, first + QUIET_READINGS));
    for (const time of [origin, times[end - 1] ?? 0])
      if (time > (quiet.at(-1) ?? at) && time <= (times[end - 1] ?? 0)) quiet.push(time);
    for (const time of quiet) readings.push({ at: time, points, units, verdict: undefined });
  }
  return readings;
}
