"use client";
import type { ReactNode } from "react";
import { LABEL_STYLE } from "@/components/charts/spec";
import { RawOnPhones, SCORE_COLUMNS } from "@/components/standings/score-columns";
import { Tag } from "@/components/ui/feedback";
import { Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { formatTime } from "@/lib/core/format-time";
import { isZeroScore, type Score } from "@/lib/scoring/score";
import type { Resolution } from "@/lib/standings/history/period";

interface HistoryRow {
  start: Date;
  /** The page of that day or month. An hour has none. */
  href: string | null;
  score: Score;
  estimated: boolean;
  missing: boolean;
}

interface HistoryTableProps {
  resolution: Resolution;
  buckets: HistoryRow[];
  floor: Score;
  total: Score;
}

interface Row {
  label: ReactNode;
  score: Score;
  missing?: boolean;
}

/** A client component, so that the page carries its figures and not its markup a second time. */
export function HistoryTable({ resolution, buckets, floor, total }: HistoryTableProps): ReactNode {
  const labelOf = ({ start, href, estimated }: HistoryRow): ReactNode => (
    <>
      {href === null ? (
        <Time at={start} style="clock-zone" />
      ) : (
        <a className="link" rel="nofollow" href={href}>
          {formatTime(start, LABEL_STYLE[resolution])}
        </a>
      )}{" "}
      {estimated && <Tag>Estimated</Tag>}
    </>
  );
  const rows: Row[] = buckets.map((bucket) => ({ ...bucket, label: labelOf(bucket) }));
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
