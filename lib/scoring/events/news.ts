import { DAY_MS } from "@/lib/core/time";
import { dayNumber, daysOf, type Span } from "./span";
import type { Days } from "./tally";

export interface Lead {
  /** The end of the day. */
  at: number;
  entrantId: number;
  /** Who led before. */
  formerId: number | null;
}

export interface Contender {
  id: number;
  days: Days;
  /** What corrections add. A deduction counts from the start, so that false points make no leader. */
  corrected: number;
}

/** Each day that ended by `readAt` with someone new ahead of all others. */
export function leadChanges(contenders: readonly Contender[], span: Span, readAt: number): Lead[] {
  const totals = contenders.map(({ id, days, corrected }) => ({
    id,
    days,
    points: Math.min(0, corrected),
  }));
  const leads: Lead[] = [];
  // The last day's leader is the winner, which is news of its own.
  for (const day of daysOf(span).slice(0, -1)) {
    if (day >= dayNumber(readAt)) break;
    for (const total of totals) total.points += total.days[day]?.[0] ?? 0;
    const [first, second] = totals.sort((a, b) => b.points - a.points);
    const formerId = leads.at(-1)?.entrantId ?? null;
    if (first && first.points > Math.max(0, second?.points ?? 0) && first.id !== formerId)
      leads.push({ at: (day + 1) * DAY_MS - 1, entrantId: first.id, formerId });
  }
  return leads;
}

/** When the common goal's quarters were reached, in order. */
export function goalMarks(
  known: readonly number[],
  points: number,
  goal: number | null,
  at: number,
): number[] {
  const quarters = goal ? Math.min(4, Math.floor((4 * points) / goal)) : 0;
  return Array.from({ length: quarters }, (_, index) => known[index] ?? at);
}
