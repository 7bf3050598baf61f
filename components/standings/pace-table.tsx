import type { ReactNode } from "react";
import { Card } from "@/components/ui/layout";
import { OnPhones, Table } from "@/components/ui/table";
import { count, formatCompact, truncate } from "@/lib/core/format";
import { chase } from "@/lib/scoring/projection";
import type { Pace } from "@/lib/standings/scoreboard/pace";
import type { TeamRow } from "@/lib/standings/scoreboard/rows";
import { projectedRange, TeamName } from "./board-columns";

interface PaceCardProps {
  /** Best first. */
  teams: TeamRow[];
  paces: Map<number, Pace>;
  daysLeft: number;
}

function Outlook({ team, teams, paces, daysLeft }: PaceCardProps & { team: TeamRow }): ReactNode {
  const above = teams.findLast(({ rank }) => rank < team.rank);
  const [own, theirs] = [team, above].map((row) => row && paces.get(row.id)?.projection);
  if (!above || !own || !theirs) return null;
  const gap = above.score.multiplied - team.score.multiplied;
  const { overtakesInDays: days, neededPerDay } = chase(gap, own.pace, theirs.pace, daysLeft);
  const name = truncate(above.name, 40);
  if (days === null)
    return (
      <span className="sub">{`Needs ${formatCompact(neededPerDay)} a day to catch ${name}`}</span>
    );
  const when = days < 1 ? "within a day" : `in about ${count(Math.round(days), "day")}`;
  return <span className="sub text-good">{`On course to pass ${name} ${when}`}</span>;
}

export function PaceCard(props: PaceCardProps): ReactNode {
  const rows = props.teams.flatMap((team) => {
    const pace = props.paces.get(team.id);
    return pace ? [{ team, ...pace }] : [];
  });
  const isProjected = rows.some(({ projection }) => projection);
  return (
    <Card
      flush
      title="Where the leaders are heading"
      hint={
        isProjected
          ? "From their last week. About four final scores in five land in the range."
          : "Projections need two days of points, and fresh readings."
      }
    >
      <Table
        label="Pace"
        rows={rows}
        columns={[
          {
            header: "Team",
            kind: "name",
            cell: ({ team, lastHour, today }) => (
              <TeamName team={team}>
                <OnPhones>{`Last hour ${formatCompact(lastHour)} · today ${formatCompact(today)}`}</OnPhones>
                <Outlook {...props} team={team} />
              </TeamName>
            ),
          },
          {
            header: "Last hour",
            kind: "figure",
            wide: true,
            cell: ({ lastHour }) => formatCompact(lastHour),
          },
          {
            header: "Today (UTC)",
            kind: "figure",
            wide: true,
            cell: ({ today }) => formatCompact(today),
          },
          isProjected && {
            header: "Projected",
            kind: "figure",
            cell: ({ projection }) =>
              projection ? (
                <>
                  <b>{formatCompact(projection.expected)}</b>
                  {formatCompact(projection.low) !== formatCompact(projection.high) && (
                    <span className="sub whitespace-nowrap">{projectedRange(projection)}</span>
                  )}
                </>
              ) : (
                "–"
              ),
          },
        ]}
      />
    </Card>
  );
}
