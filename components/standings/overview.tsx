import clsx from "clsx";
import type { ReactNode } from "react";
import { count, formatNumber } from "@/lib/core/format";
import type { Overview } from "@/lib/standings/scoreboard/overview";
import type { RaceView } from "@/lib/standings/scoreboard/race";
import type { Row } from "@/lib/standings/scoreboard/rows";
import type { Scoreboard } from "@/lib/standings/scoreboard/scoreboard";
import type { LeagueStatus } from "@/lib/standings/status";
import { type BriefRow, nameOf } from "./board-columns";
import { boardPath, type Edition } from "./paths";
import { RaceCard } from "./race-card";
import { EstimateNotice } from "./status";
import { TopOfCategory, TopTeams } from "./top-boards";

interface OverviewProps {
  board: Scoreboard;
  overview: Overview;
  edition: Edition;
  status?: LeagueStatus;
  raceHref(view: RaceView | undefined): string;
}

function briefly({ rank, movement, gapToLeader, lastDay, score }: Row): BriefRow {
  return { rank, movement, gapToLeader, lastDay, score: { multiplied: score.multiplied } };
}

/** The top of each board of a month, running or past, and its race. */
export function MonthOverview({
  board,
  overview,
  edition,
  status,
  raceHref,
}: OverviewProps): ReactNode {
  const teams = overview.teams.map((team) => {
    const { id, name, look } = team;
    return { id, name, look, ...briefly(team) };
  });
  return (
    <>
      {/* Two or three rows would leave a hole beside the chart, and ten would leave one under it. */}
      <div
        className={clsx(
          "grid grid-cols-1 gap-4",
          teams.length > 3 && "lg:grid-cols-2",
          teams.length > 6 && "items-start",
        )}
      >
        <TopTeams rows={teams} size={board.teams.length} href={boardPath(edition)} />
        <RaceCard
          race={overview.race}
          teams={overview.teams}
          month={board.window.month}
          hrefOf={raceHref}
        />
      </div>
      {board.estimated && <EstimateNotice />}
      {/* On a phone they are swiped, which keeps the page short. */}
      <div className="-mx-3 flex snap-x scroll-px-3 gap-3 overflow-x-auto px-3 *:relative *:shrink-0 *:basis-[88%] *:snap-start *:only:basis-full md:mx-0 md:grid md:grid-cols-[repeat(auto-fit,minmax(21rem,1fr))] md:gap-4 md:overflow-visible md:px-0">
        {overview.categories.map(({ key, name, size, rows }) => (
          <TopOfCategory
            key={key}
            {...{ name, size }}
            href={boardPath({ ...edition, board: key })}
            rows={rows.map((member) => ({
              who: nameOf(member, status),
              teamName: member.team.name,
              look: member.team.look,
              ...briefly(member),
            }))}
          />
        ))}
      </div>
    </>
  );
}

export function describeTotals({ totals, members }: Scoreboard): string {
  return `${count(new Set(members.map(({ line }) => line.participantId)).size, "participant")} folded ${count(totals.units, "work unit")} for ${count(totals.points, "point")}, or ${formatNumber(totals.multiplied)} after handicaps.`;
}
