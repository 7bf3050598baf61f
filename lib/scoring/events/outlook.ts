import { DAY_MS } from "@/lib/core/time";
import { dayNumber, daysOf, playableDays } from "./span";
import { stateOfDay, type Days, type Tally, type Terms } from "./tally";

/** How one minimum stands. */
export type Need =
  | { figure: "activeDays"; missing: number; daysOpen: number }
  | { figure: "points" | "units"; missing: number; perDay: number; pace: number | null };

const PACE_DAYS = 7;
/** The first hours say little about a day. */
const FEWEST_PACE_DAYS = 1 / 4;

/** A day's points or WUs, over the last week of the event up to `readAt`. */
function paceOf(days: Days, figure: 0 | 1, { span }: Terms, readAt: number): number | null {
  const from = Math.max(span.startsAt, (dayNumber(readAt) - PACE_DAYS) * DAY_MS);
  const elapsed = (readAt - from) / DAY_MS;
  if (elapsed < FEWEST_PACE_DAYS) return null;
  const recent = daysOf({ startsAt: from, endsAt: readAt });
  return recent.reduce((sum, day) => sum + (days[day]?.[figure] ?? 0), 0) / elapsed;
}

/** The minimums that are not met yet. Whatever was earned after `readAt` is still to come. */
export function needsOf(standing: Tally, days: Days, terms: Terms, readAt: number): Need[] {
  const { span, minimums } = terms;
  const from = Math.max(readAt, span.startsAt);
  const daysLeft = Math.max(0, span.countsUntil - from) / DAY_MS;
  const needs: Need[] = (["points", "units"] as const).map((figure, index) => {
    const missing = (minimums[figure] ?? 0) - standing[figure];
    const perDay = Math.ceil(missing / Math.max(1, daysLeft));
    return { figure, missing, perDay, pace: paceOf(days, index ? 1 : 0, terms, from) };
  });
  const ahead =
    from < span.endsAt ? playableDays(span).filter((day) => day >= dayNumber(from)) : [];
  needs.unshift({
    figure: "activeDays",
    missing: (minimums.activeDays ?? 0) - standing.activeDays - standing.excusedDays,
    daysOpen: ahead.filter((day) => stateOfDay(days, day, terms) === "idle").length,
  });
  return needs.filter(({ missing }) => missing > 0);
}
