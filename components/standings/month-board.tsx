import type { ReactNode } from "react";
import { StatGrid, type Figure } from "@/components/ui/figures";
import { Card } from "@/components/ui/layout";
import { formatNumber } from "@/lib/core/format";
import type { Score } from "@/lib/scoring/score";
import type { Race } from "@/lib/standings/history/race";
import type { TeamMomentum } from "@/lib/standings/momentum";
import type { Standings } from "@/lib/standings/standings";
import type { LeagueStatus } from "@/lib/standings/status";
import { CategoryBoards, Rosters } from "./members";
import { PaceTable } from "./pace-table";
import { RaceChart } from "./race-chart";
import { EstimateNotice } from "./status";
import { TeamTable } from "./team-table";

const MOST_LINES = 30;

export function scoreFigures({ multiplied, points, units }: Score): Figure[] {
  return [
    { label: "Multiplied points", value: formatNumber(multiplied) },
    { label: "Raw points", value: formatNumber(points) },
    { label: "Work units", value: formatNumber(units) },
  ];
}

interface MonthBoardProps {
  standings: Standings;
  race: Race;
  /** The fourth of the headline figures. */
  highlight: Figure;
  status?: LeagueStatus;
  momentum?: Map<number, TeamMomentum>;
}

/** A whole month, running or past. */
export function MonthBoard({
  standings,
  race,
  highlight,
  status,
  momentum,
}: MonthBoardProps): ReactNode {
  const { teams } = standings;
  const series = teams
    .slice(0, MOST_LINES)
    .map(({ id, name }) => ({ name, values: race.totalsOf(id, "multiplied") }));
  const hasForecast = [...(momentum?.values() ?? [])].some((team) => team.projected !== null);
  return (
    <>
      <StatGrid figures={[...scoreFigures(standings.totals), highlight]} />
      <Card title="Teams" flush>
        <TeamTable teams={teams} momentum={momentum} />
      </Card>
      <div className={momentum && "grid grid-cols-1 items-start gap-4 xl:grid-cols-2"}>
        <Card title="The race" hint="Multiplied points, cumulative">
          <RaceChart race={race} series={series} />
        </Card>
        {momentum && (
          <Card
            title="Pace"
            hint={
              hasForecast
                ? "Projections carry on the last three days"
                : "Projections need a day of fresh readings"
            }
            flush
          >
            <PaceTable teams={teams} momentum={momentum} />
          </Card>
        )}
      </div>
      {standings.estimated && <EstimateNotice />}
      <CategoryBoards standings={standings} status={status} />
      <Rosters standings={standings} status={status} />
    </>
  );
}
