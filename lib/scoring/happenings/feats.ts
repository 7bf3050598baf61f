import { DAY_MS, dayOf } from "@/lib/core/time";
import type { MonthWindow } from "@/lib/scoring/calendar";
import type { Candidate } from "./happening";

// A participant's own records. They go by points before the handicap, which changes every month.

export interface Career {
  total: number;
  /** The highest milestone that was told. */
  milestone: number;
  bestDay: number;
  activeDays: number;
  /** Days in a row with points, up to the last day looked at. */
  streak: number;
  /** The points of the last days that had any. */
  recent: number[];
  /** What the short and empty days in a row, up to the last looked at, lack of a usual day. */
  shortfall: number;
}

export interface PersonalDay {
  day: number;
  teamId: number;
  earned: number;
  /** The month's score at the end of the day. */
  monthSoFar: number;
  /** False if it may hold other points: after a gap in the readings, an estimate or a deduction. */
  isExact: boolean;
}

const NEW_CAREER: Career = {
  total: 0,
  milestone: 0,
  bestDay: 0,
  activeDays: 0,
  streak: 0,
  recent: [],
  shortfall: 0,
};
/** In the first week nearly every day is a best. */
const DAYS_BEFORE_A_BEST = 7;
const BEST_MARGIN = 1.02;
const RECENT_DAYS = 7;
/** Of a usual day. */
const SHORT_DAY = 0.75;
const FIRST_MILESTONE = 1_000_000;
const STREAKS = [7, 30, 100, 200];

/** The highest of 1, 2, 5, 10, 20… million that a total has reached. */
function milestoneOf(total: number): number {
  if (total < FIRST_MILESTONE) return 0;
  const power = 10 ** (String(total).length - 1);
  return power * ([5, 2].find((step) => total >= step * power) ?? 1);
}

/** A month's days before `until`, in order. Those before its opening do not break a streak. */
export function followCareer(
  participantId: number,
  before: Career | undefined,
  days: readonly PersonalDay[],
  { opensAt }: MonthWindow,
  until: number,
): { career: Career; feats: Candidate[] } {
  const start = { ...NEW_CAREER, ...before };
  const career = { ...start };
  const feats: Candidate[] = [];
  let expected = opensAt.getTime();
  for (const { day, teamId, earned, monthSoFar, isExact } of days) {
    const tell = (kind: Candidate["kind"], name: string, figure: number, weight = figure): void =>
      void feats.push({
        key: `${kind}:${participantId}:${name}`,
        kind,
        at: day + DAY_MS - 1,
        participantId,
        teamId,
        figure,
        weight,
      });
    const date = dayOf(new Date(day));
    career.total = start.total + monthSoFar;
    if (milestoneOf(career.total) > career.milestone) {
      career.milestone = milestoneOf(career.total);
      tell("milestone", String(career.milestone), career.milestone);
    }
    if (earned <= 0) continue;

    const { bestDay, activeDays, recent } = career;
    const usual = recent.toSorted((a, b) => a - b)[Math.floor(recent.length / 2)] ?? 0;
    const shortfall = career.shortfall + (usual * Math.max(0, day - expected)) / DAY_MS;
    // When Folding@home stands still, the missing points all land on a later day.
    const isBest = earned - shortfall >= bestDay * BEST_MARGIN;
    if (isExact && isBest && bestDay > 0 && activeDays >= DAYS_BEFORE_A_BEST)
      tell("best", date, earned, earned / bestDay);
    if (isExact && (isBest || shortfall === 0)) career.bestDay = Math.max(bestDay, earned);
    career.shortfall = earned < usual * SHORT_DAY ? shortfall + usual - earned : 0;
    career.recent = [...recent, earned].slice(-RECENT_DAYS);
    career.activeDays += 1;
    career.streak = day <= expected ? career.streak + 1 : 1;
    expected = Math.max(expected, day + DAY_MS);
    if (STREAKS.includes(career.streak) || career.streak % 365 === 0)
      tell("streak", `${date}:${career.streak}`, career.streak);
  }
  if (expected + DAY_MS <= until) career.streak = 0;
  return { career, feats };
}
