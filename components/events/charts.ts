import type { ChartSpec } from "@/components/charts/spec";
import { capitalised, count, formatNumber } from "@/lib/core/format";
import { DAY_MS } from "@/lib/core/time";
import type { Hour } from "@/lib/events/entrants/history";
import { readUntil, spanOf, type SiteEvent } from "@/lib/events/event";
import { shownName } from "@/lib/events/shown-name";
import { amountIn } from "@/lib/events/words";
import { daysOf } from "@/lib/scoring/events/span";
import type { Days } from "@/lib/scoring/events/tally";

/** What the leaders had earned by the end of each day. None until there are two days to show. */
export function raceChart(
  event: SiteEvent,
  leaders: { name: string; points: number; days: Days }[],
): ChartSpec | undefined {
  const { startsAt, countsUntil } = spanOf(event);
  const endsAt = Math.min(countsUntil, readUntil(event)?.getTime() ?? 0);
  const days = endsAt > startsAt ? daysOf({ startsAt, endsAt }) : [];
  if (days.length < 2 || leaders.length < 2) return undefined;
  return {
    id: "event-race",
    kind: "lines",
    description: `The leaders, day by day: ${leaders.map(({ name, points }) => `${shownName(name)} ${formatNumber(points)}`).join(", ")}.`,
    resolution: "day",
    times: days.map((day) => day * DAY_MS),
    series: leaders.map(({ name, points, days: own }) => {
      let sum = 0;
      const earned = days.map((day) => (sum += own[day]?.[0] ?? 0));
      // A deduction counts from the start, and an addition at the end, so the line ends on the score.
      const values = earned.map((total, index) =>
        index === days.length - 1 ? points : Math.max(0, total + Math.min(0, points - sum)),
      );
      return { name: shownName(name), values };
    }),
  };
}

export function hoursChart(event: SiteEvent, hours: Hour[]): ChartSpec {
  const values = hours.map(({ points }) => points);
  const missing = hours.flatMap(({ isMissing }, slot) => (isMissing ? slot : []));
  const total = values.reduce<number>((sum, points) => sum + (points ?? 0), 0);
  return {
    id: "entrant-hours",
    kind: "bars",
    description: `${amountIn(event, total)} in ${count(hours.length, "hour")}${missing.length > 0 ? `, of which ${missing.length} had no reading` : ""}.`,
    resolution: "hour",
    times: hours.map(({ start }) => start),
    series: [{ name: capitalised(event.traits.points), values }],
    missing,
  };
}
