import type { ReactNode } from "react";
import type { Figure } from "@/components/ui/figures";
import { OnPhones, type TableColumn } from "@/components/ui/table";
import { count, formatCompact, formatNumber } from "@/lib/core/format";
import type { Score } from "@/lib/scoring/score";

interface Scored {
  score: Score;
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

export function scoreFigures({ multiplied, points, units }: Score): Figure[] {
  return [
    { label: "Multiplied points", value: formatNumber(multiplied) },
    { label: "Raw points", value: formatNumber(points) },
    { label: "Work units", value: formatNumber(units) },
  ];
}
