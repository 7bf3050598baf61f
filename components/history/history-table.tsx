import type { ReactNode } from "react";
import { LABEL_STYLE } from "@/components/charts/spec";
import { RawOnPhones, SCORE_COLUMNS } from "@/components/standings/score-columns";
import { Tag } from "@/components/ui/feedback";
import { Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { formatTime } from "@/lib/core/format-time";
import { isZeroScore, type Score } from "@/lib/scoring/score";
import type { Bucket, History } from "@/lib/standings/history/history";
import { periodAround, type Period } from "@/lib/standings/history/period";

interface Row {
  label: ReactNode;
  score: Score;
  missing?: boolean;
}

export function HistoryTable({
  history,
  hrefOf,
}: {
  history: History;
  hrefOf: (period: Period) => string;
}): ReactNode {
  const { resolution, buckets, floor, total } = history;
  const labelOf = ({ start, estimated }: Bucket): ReactNode => (
    <>
      {resolution === "hour" ? (
        <Time at={start} style="clock-zone" />
      ) : (
        <a className="link" rel="nofollow" href={hrefOf(periodAround(resolution, start))}>
          {formatTime(start, LABEL_STYLE[resolution])}
        </a>
      )}{" "}
      {estimated && <Tag>Estimated</Tag>}
    </>
  );
  const rows: Row[] = buckets
    .filter(({ state }) => state !== "idle")
    .map((bucket) => ({
      label: labelOf(bucket),
      score: bucket.score,
      missing: bucket.state === "missing",
    }));
  if (!isZeroScore(floor)) rows.push({ label: "A score stops at zero", score: floor });
  return (
    <Table<Row>
      label="History"
      rows={rows}
      footer={{ label: "Total", score: total }}
      columns={[
        {
          header: { hour: "Hour", day: "Day", month: "Month" }[resolution],
          kind: "name",
          cell: ({ label, score, missing }) => (
            <>
              {label}
              {!missing && <RawOnPhones score={score} />}
            </>
          ),
        },
        ...SCORE_COLUMNS.map((column) => ({
          ...column,
          cell: (row: Row) =>
            row.missing ? (
              <i className="text-muted">{column.wide ? "–" : "No reading"}</i>
            ) : (
              column.cell(row)
            ),
        })),
      ]}
    />
  );
}
