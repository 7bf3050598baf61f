import {
  startingCheckpoint,
  type Checkpoint,
  type Decision,
  type Limits,
  type Question,
  type Reading,
} from "@/lib/scoring/replay/facts";
import { replay, type Replayed } from "@/lib/scoring/replay/replay";
import { eventPlacer } from "./place";
import { expand, type Course, type Movement } from "./readings";
import { countBefore, OLDEST_BASIS_MS } from "./span";

export interface EntrantFacts {
  /** Null to replay from the beginning. */
  checkpoint: Checkpoint | null;
  /** From the last totals before the checkpoint, or before the event's origin. */
  movements: readonly Movement[];
  decisions: readonly Decision[];
}

/** Anyone may earn as much as a fast GPU, and a team as ten. */
const LEAST_PPD = 20_000_000;
const LEAST_UNITS_PER_DAY = 1000;
const TEAM_FACTOR = 10;
/** With a large lifetime total, as much as if it had taken this long. */
const LIFETIME_DAYS = 100;
const HOLD_FACTOR = 5;

function limitsFor({ points, units }: Reading, { areTeams }: Course): Limits {
  const rate = (least: number, lifetime: number): number =>
    Math.max(least * (areTeams ? TEAM_FACTOR : 1), Math.round(lifetime / LIFETIME_DAYS));
  return {
    ppd: rate(LEAST_PPD, points),
    holdMinimumPoints: 0,
    holdPpdFactor: HOLD_FACTOR,
    unrated: { unitsPerDay: rate(LEAST_UNITS_PER_DAY, units ?? 0) },
  };
}

function firstCheckpoint(course: Course, readings: readonly Reading[]): Checkpoint | undefined {
  const usable = readings.filter(({ at }) => at >= course.span.startsAt - OLDEST_BASIS_MS);
  const first = usable.findLast(({ at }) => at <= course.origin) ?? usable[0];
  if (!first) return undefined;
  const { at, points, units } = first;
  return startingCheckpoint(
    { points, units: units ?? 0, settledAt: at, roseAt: at, hasRisen: false, awaitsMark: false },
    limitsFor(first, course),
  );
}

function fellAfter(readings: readonly Reading[], time: number): boolean {
  return readings.some(({ at, points, units }, index) => {
    const before = readings[index - 1];
    return at > time && before && (points < before.points || (units ?? 0) < (before.units ?? 0));
  });
}

/** A fall just after the closing reading may show that this was a spike. */
function bearsOnScore({ kind, healed, since }: Question, { span, times }: Course): boolean {
  const closingAt = times[countBefore(times, span.countsUntil)];
  return since < span.countsUntil || (kind === "drop" && !healed && since === closingAt);
}

/**
 * The league's replay, for one entrant. Undefined if they have not been read yet. Unless it is
 * unsettled, readings that show no change cannot alter it.
 */
export function replayEntrant(
  course: Course,
  { checkpoint: given, movements, decisions }: EntrantFacts,
): (Replayed & { isUnsettled: boolean }) | undefined {
  const { span, times } = course;
  const readings = expand(course, movements);
  const start = given ?? firstCheckpoint(course, readings);
  if (!start) return undefined;
  const replayed = replay({
    checkpoint: start,
    readings: readings.filter(({ at }) => at > start.at),
    decisions,
    timeline: eventPlacer(span, times),
  });
  return Object.assign(replayed, {
    isUnsettled: replayed.questions.length > 0 || fellAfter(readings, replayed.checkpoint.at),
    lines: replayed.lines.filter(({ readingAt }) => readingAt > span.startsAt),
    questions: replayed.questions.filter((question) => bearsOnScore(question, course)),
  });
}
