import type { ReactNode } from "react";
import { Rank } from "@/components/ui/feedback";
import { OnPhones, type TableColumn } from "@/components/ui/table";
import { count, formatCompact, formatNumber } from "@/lib/core/format";
import type { Score } from "@/lib/scoring/score";

interface Scored {
  score: Score;
}

export const RANK_COLUMN: TableColumn<Scored & { rank: number }> = {
  header: "Rank",
  kind: "narrow",
  cell: ({ rank, score }) => <Rank rank={rank} scored={score.multiplied > 0} />,
};

export function rawFigures({ points, units }: Score): string {
  return `${formatNumber(points)} raw · ${count(units, "WU")}`;
}

/** Phones have only the first, so pair these with RawOnPhones in the name's cell. */
export const SCORE_COLUMNS: TableColumn<Scored>[] = [
  {
    header: "Multiplied",
    kind: "figure",
    cell: ({ score }) => <b className="font-semibold">{formatNumber(score.multiplied)}</b>,
  },
  {
    header: "Raw points",
    kind: "figure",
    wide: true,
    cell: ({ score }) => formatNumber(score.points),
  },
  { header: "WUs", kind: "figure", wide: true, cell: ({ score }) => formatNumber(score.units) },
];

export function RawOnPhones({ score }: Scored): ReactNode {
  return <OnPhones>{`${formatCompact(score.points)} raw · ${count(score.units, "WU")}`}</OnPhones>;
}
