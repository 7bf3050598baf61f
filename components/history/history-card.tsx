import type { ReactNode } from "react";
import { Chart } from "@/components/charts/chart";
import { Card, Disclosure } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Switcher, withQuery } from "@/components/ui/switcher";
import { formatNumber } from "@/lib/core/format";
import { shift } from "@/lib/core/time";
import type { History } from "@/lib/standings/history/history";
import {
  PERIOD_KINDS,
  periodAround,
  periodName,
  type Period,
} from "@/lib/standings/history/period";
import type { Measure } from "@/lib/standings/history/race";
import { historyChart, VIEW_NAMES } from "./history-chart";
import { HistoryTable } from "./history-table";

interface HistoryCardProps {
  /** The page's own path. */
  path: string;
  history: History;
  period: Period;
  measure: Measure;
  since: Date;
  now: Date;
}

export function HistoryCard({
  path,
  history,
  period,
  measure,
  since,
  now,
}: HistoryCardProps): ReactNode {
  const hrefOf = ({ kind, key, rolling }: Period, shown = measure): string =>
    withQuery(path, {
      [kind]: rolling ? undefined : key,
      points: shown === "points" ? "raw" : undefined,
    });
  const anchor = period.to > now ? now : shift(period.to, -1);
  const previous = periodAround(period.kind, shift(periodAround(period.kind, anchor).from, -1));
  const next = periodAround(period.kind, periodAround(period.kind, anchor).to);
  const expected = history.buckets.reduce((sum, bucket) => sum + bucket.expected.points, 0);
  const versus =
    expected > 0
      ? `, ${Math.round((100 * history.total.points) / expected)}% of what the hardware’s average PPD would give`
      : "";
  const { resolution, floor, total } = history;
  const tableRows = history.buckets
    .filter(({ state }) => state !== "idle")
    .map(({ start, score, estimated, state }) => ({
      start,
      href: resolution === "hour" ? null : hrefOf(periodAround(resolution, start)),
      score,
      estimated,
      missing: state === "missing",
    }));
  const step = { scroll: false, rel: "nofollow" };
  return (
    <Card
      id="history"
      title={`${periodName(period)}${period.kind === "day" && !period.rolling ? " (UTC day)" : ""}`}
      hint={`${formatNumber(total[measure])} ${measure === "points" ? "raw" : "multiplied"} points${versus}`}
      actions={
        <div className="flex flex-wrap gap-2">
          <Switcher
            label="Time scale"
            choices={PERIOD_KINDS.map((kind) => ({
              label: VIEW_NAMES[kind],
              href: hrefOf(periodAround(kind, anchor)),
              current: kind === period.kind,
            }))}
          />
          <Switcher
            label="Points shown"
            choices={[
              {
                label: "Multiplied",
                href: hrefOf(period, "multiplied"),
                current: measure === "multiplied",
              },
              { label: "Raw", href: hrefOf(period, "points"), current: measure === "points" },
            ]}
          />
        </div>
      }
    >
      <Chart spec={historyChart(history, period, measure)} />
      <div className="flex flex-wrap items-center gap-x-5 gap-y-3 text-sm">
        {previous.to > since && (
          <Link href={hrefOf(previous)} {...step}>
            ← {periodName(previous)}
          </Link>
        )}
        {next.from <= now && (
          <Link href={hrefOf(next)} {...step}>
            {periodName(next)} →
          </Link>
        )}
        <a className="link" href={withQuery(`${path}/history.csv`, { [period.kind]: period.key })}>
          Download CSV
        </a>
        <form action={path} className="flex gap-2 sm:ml-auto">
          <input
            type="date"
            name="day"
            aria-label="Go to a day"
            required
            min={periodAround("day", since).key}
            max={periodAround("day", now).key}
            className="control text-sm"
          />
          <button className="button shrink-0">Go to day</button>
        </form>
      </div>
      <Disclosure summary="Show as a table">
        <div className="-mx-4 sm:-mx-5">
          <HistoryTable resolution={resolution} buckets={tableRows} floor={floor} total={total} />
        </div>
      </Disclosure>
    </Card>
  );
}
