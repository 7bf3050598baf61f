import type { Line } from "@/lib/scoring/replay/facts";
import type { Totals } from "@/lib/scoring/totals";
import { dayNumber, type Span } from "./span";

/**
 * By day: what was earned, and how many of those points are an estimate. The last day keeps apart
 * those from after the end, which make it neither active nor excused.
 */
export type Days = Record<
  number,
  [points: number, units: number, estimated: number, late?: number]
>;

export interface Minimums {
  points?: number;
  units?: number;
  activeDays?: number;
}

export interface Figures extends Totals {
  activeDays: number;
}

export interface Tally extends Figures {
  /** Days that were not active as far as we know, but could not be read. */
  excusedDays: number;
  qualified: boolean;
}

/** What turns an entrant's days into their standing. */
export interface Terms {
  span: Span;
  minimums: Minimums;
  hasUnits: boolean;
  /** Days that could not be read, for anyone. */
  unread: readonly number[];
}

export type DayState = "active" | "excused" | "idle";

export function addToDays(days: Days, lines: readonly Line[], { endsAt }: Span): Days {
  const sum = Object.assign({}, days);
  for (const { stintId, at, points, units, estimated } of lines) {
    if (stintId === null) continue;
    const day = dayNumber(at);
    const [hadPoints, hadUnits, guessed, hadLate = 0] = sum[day] ?? [0, 0, 0];
    const isLate = at >= endsAt && day === dayNumber(endsAt - 1);
    const late = hadLate + (isLate ? points : 0);
    sum[day] = [
      hadPoints + points,
      hadUnits + units,
      guessed + (estimated && !isLate ? points : 0),
    ];
    if (late !== 0) sum[day].push(late);
    if (sum[day].every((figure) => figure === 0)) delete sum[day];
  }
  return sum;
}

/** A day with a share of an outage's points, but of none of its WUs, may well have had one. */
export function stateOfDay(days: Days, day: number, terms: Terms): DayState {
  const [points, units, estimated, late = 0] = days[day] ?? [0, 0, 0];
  if ((terms.hasUnits ? units : points - late) > 0) return "active";
  return estimated > 0 || terms.unread.includes(day) ? "excused" : "idle";
}

export function tally(days: Days, corrections: readonly Figures[], terms: Terms): Tally {
  const { span, minimums, unread } = terms;
  const sum = { points: 0, units: 0, activeDays: 0, excusedDays: 0, qualified: false };
  const lastDay = dayNumber(span.endsAt - 1);
  for (const day of new Set([...Object.keys(days).map(Number), ...unread])) {
    sum.points += days[day]?.[0] ?? 0;
    sum.units += days[day]?.[1] ?? 0;
    const state = day <= lastDay && stateOfDay(days, day, terms);
    if (state === "active") sum.activeDays += 1;
    if (state === "excused") sum.excusedDays += 1;
  }
  for (const figure of ["points", "units", "activeDays"] as const)
    sum[figure] = Math.max(
      0,
      corrections.reduce((total, correction) => total + correction[figure], sum[figure]),
    );
  sum.qualified =
    sum.points >= Math.max(1, minimums.points ?? 0) &&
    sum.units >= (minimums.units ?? 0) &&
    sum.activeDays + sum.excusedDays >= (minimums.activeDays ?? 0);
  return sum;
}

export interface Tier {
  name: string;
  points: number;
}

/** The place in `tiers`, lowest first, of the highest that these points reach; or -1. */
export function tierOf(points: number, tiers: readonly Tier[]): number {
  return tiers.findLastIndex((tier) => points >= tier.points);
}
