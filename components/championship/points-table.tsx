import type { ReactNode } from "react";
import { Rank } from "@/components/ui/feedback";
import { OnPhones, Table, type TableColumn } from "@/components/ui/table";
import { formatList, formatNumber, formatSigned, ordinal } from "@/lib/core/format";
import type { RoundScore, TableRow } from "@/lib/scoring/championship";

export const TIE_RULE =
  "A tie goes to whoever has more first places, then more second places, and so on.";

/** Such as "5, 3 and 1 points for 1st to 3rd place". */
export function describeScale(scale: readonly number[]): string {
  const points = formatList(scale.map(String), scale.length);
  const places = scale.length > 1 ? `1st to ${ordinal(scale.length)}` : "1st";
  return `${points} ${points === "1" ? "point" : "points"} for ${places} place`;
}

/** A month, or an event of a series. */
export interface RoundHead {
  key: string;
  /** Short: it heads a narrow column. */
  label: string;
  /** Not over: shown after the total, as if it ended now. */
  pending: boolean;
}

interface PointsTableProps<Row> {
  label: string;
  /** What the rows are, such as "Team". */
  entrant: string;
  rounds: RoundHead[];
  rows: Row[];
  nameOf(row: Row): ReactNode;
  /** A phone has no room for a column with such a head, so it lists pending rounds too. */
  hasLongLabels?: boolean;
}

/** A table by points for placings. A phone lists the finished rounds under the name. */
export function PointsTable<Row extends TableRow<unknown>>({
  label,
  entrant,
  rounds,
  rows,
  nameOf,
  hasLongLabels = false,
}: PointsTableProps<Row>): ReactNode {
  const finished = rounds.filter(({ pending }) => !pending);
  const scoreIn = (row: Row, { key }: RoundHead): RoundScore | undefined =>
    row.rounds.find(({ round }) => round === key);
  const columnOf = (round: RoundHead): TableColumn<Row> => ({
    header: round.pending ? `${round.label} so far` : round.label,
    kind: "figure",
    wide: hasLongLabels || !round.pending,
    cell(row) {
      const score = scoreIn(row, round);
      if (!score) return "–";
      return (
        <>
          {round.pending ? (
            <i className="text-muted">{formatSigned(score.points)}</i>
          ) : (
            formatNumber(score.points)
          )}
          <span className="sub">{ordinal(score.rank)}</span>
        </>
      );
    },
  });
  const summary = (row: Row): string =>
    (hasLongLabels ? rounds : finished)
      .flatMap((round) => {
        const score = scoreIn(row, round);
        // With a sign, or "Jan 12" would read as a date.
        return score?.points
          ? `${round.label}\u00A0+${formatNumber(score.points)}${round.pending ? " so far" : ""}`
          : [];
      })
      .join(" · ");
  return (
    <Table
      label={label}
      rows={rows}
      columns={[
        {
          header: "Rank",
          kind: "narrow",
          cell: ({ rank, points }) =>
            finished.length > 0 ? <Rank rank={rank} scored={points > 0} /> : "–",
        },
        {
          header: entrant,
          kind: "name",
          cell: (row) => (
            <>
              {nameOf(row)}
              <OnPhones>{summary(row)}</OnPhones>
            </>
          ),
        },
        ...finished.map(columnOf),
        {
          header: "Points",
          kind: "figure",
          cell: ({ points }) => <b className="text-base">{formatNumber(points)}</b>,
        },
        ...rounds.filter(({ pending }) => pending).map(columnOf),
      ]}
    />
  );
}
