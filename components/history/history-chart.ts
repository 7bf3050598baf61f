import { STYLED_SERIES, type ChartSpec } from "@/components/charts/spec";
import { count, formatNumber } from "@/lib/core/format";
import type { History } from "@/lib/standings/history/history";
import { periodName, type Period, type PeriodKind } from "@/lib/standings/history/period";
import type { Measure } from "@/lib/standings/history/race";

export const VIEW_NAMES: Record<PeriodKind, string> = {
  day: "Hourly",
  month: "Daily",
  year: "Monthly",
};

/** One stacked series for each participant; in a large team the last holds all the rest. */
export function historyChart(
  { buckets, participants, resolution, total }: History,
  period: Period,
  measure: Measure,
): ChartSpec {
  const named =
    participants.length > STYLED_SERIES ? participants.slice(0, STYLED_SERIES - 1) : participants;
  const groups = named.map(({ id, displayName }) => ({ name: displayName, ids: [id] }));
  if (named !== participants)
    groups.push({ name: "Others", ids: participants.slice(named.length).map(({ id }) => id) });
  const missing = buckets.flatMap((bucket, slot) => (bucket.state === "missing" ? [slot] : []));
  const best = Math.max(...buckets.map((bucket) => bucket.score[measure]));
  return {
    id: "history",
    kind: "bars",
    description:
      `${VIEW_NAMES[period.kind]} ${measure === "points" ? "raw" : "multiplied"} points, ${periodName(period)}: ${formatNumber(total[measure])} in all, ` +
      `${formatNumber(best)} in the best ${resolution}${missing.length > 0 ? `, ${count(missing.length, resolution)} without a reading` : ""}.`,
    resolution,
    times: buckets.map((bucket) => bucket.start.getTime()),
    series: groups.map(({ name, ids }) => ({
      name,
      values: buckets.map(({ state, byParticipant }) =>
        state === "read"
          ? ids.reduce((sum, id) => sum + (byParticipant.get(id)?.[measure] ?? 0), 0)
          : null,
      ),
    })),
    missing,
    reference: {
      name: "Expected from PPD",
      values: buckets.map(({ state, expected }) =>
        state === "idle" ? null : Math.round(expected[measure]) || null,
      ),
    },
  };
}
