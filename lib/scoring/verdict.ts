import { DAY_MS } from "@/lib/core/time";

export interface HoldRule {
  holdMinimumPoints: number;
  holdPpdFactor: number;
}

export interface MarkState {
  markPoints: number;
  markRoseAt: Date;
  averagePpd: number;
  /** The lifetime points of the reading that is on hold, if one is. */
  heldPoints: number | null;
}

/**
 * - dip: below the mark; proves nothing, so it settles nothing.
 * - wait: at or above a held reading; counted once that hold is decided.
 * - hold, credit: a gain (perhaps of nothing). Either one makes an earlier hold lapse.
 */
export type Verdict = "dip" | "wait" | "hold" | "credit";

const MAX_DAYS_OF_BACKLOG = 7;

export function holdThreshold(
  rule: HoldRule,
  averagePpd: number,
  markRoseAt: Date,
  at: Date,
): number {
  const days = (at.getTime() - markRoseAt.getTime()) / DAY_MS;
  const counted = Math.min(MAX_DAYS_OF_BACKLOG, Math.max(1, days));
  return Math.max(rule.holdMinimumPoints, rule.holdPpdFactor * averagePpd * counted);
}

export function judgeReading(rule: HoldRule, state: MarkState, points: number, at: Date): Verdict {
  if (points < state.markPoints) return "dip";
  if (state.heldPoints !== null && points >= state.heldPoints) return "wait";
  const threshold = holdThreshold(rule, state.averagePpd, state.markRoseAt, at);
  return points - state.markPoints > threshold ? "hold" : "credit";
}
