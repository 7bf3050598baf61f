import type { ReactNode } from "react";
import { Chart } from "@/components/charts/chart";
import type { Series } from "@/components/charts/spec";
import { Empty } from "@/components/ui/layout";
import { formatNumber } from "@/lib/core/format";
import type { Race } from "@/lib/standings/history/race";

export function RaceChart({ race, series }: { race: Race; series: Series[] }): ReactNode {
  if (race.times.length < 2 || series.every(({ values }) => !values.at(-1)))
    return <Empty>The chart starts with the first points.</Empty>;
  const totals = series.map(({ name, values }) => `${name} ${formatNumber(values.at(-1) ?? 0)}`);
  const description = `Cumulative points through the month. Latest: ${totals.join("; ")}.`;
  return (
    <Chart
      spec={{
        id: "race",
        kind: "lines",
        description,
        resolution: race.resolution,
        times: race.times.map(Number),
        series,
      }}
    />
  );
}
