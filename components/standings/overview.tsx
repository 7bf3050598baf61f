import type { ReactNode } from "react";
import { Emblem } from "@/components/teams/emblem";
import { Card } from "@/components/ui/layout";
import { MoreLink } from "@/components/ui/link";
import { Table } from "@/components/ui/table";
import { count, formatNumber } from "@/lib/core/format";
import type { CategoryTop, Overview } from "@/lib/standings/scoreboard/overview";
import type { RaceView } from "@/lib/standings/scoreboard/race";
import type { MemberRow, TeamRow } from "@/lib/standings/scoreboard/rows";
import type { Scoreboard } from "@/lib/standings/scoreboard/scoreboard";
import type { LeagueStatus } from "@/lib/standings/status";
import {
  behindLeader,
  LAST_DAY_COLUMN,
  MemberName,
  PLACE_COLUMN,
  projectedRange,
  scoreColumn,
  TeamName,
} from "./board-columns";
import { boardPath, type Edition } from "./paths";
import { RaceCard } from "./race-card";
import { EstimateNotice } from "./status";

interface OverviewProps {
  board: Scoreboard;
  overview: Overview;
  edition: Edition;
  status?: LeagueStatus;
  raceHref(view: RaceView | undefined): string;
}

function TopTeams({ board, overview: { teams, paces }, edition }: OverviewProps): ReactNode {
  const name = (team: TeamRow): ReactNode => {
    const projection = paces.get(team.id)?.projection;
    return (
      <TeamName team={team}>
        {projection && (
          <span className="sub wide">{`Heading for ${projectedRange(projection)}`}</span>
        )}
      </TeamName>
    );
  };
  const more =
    board.teams.length > teams.length ? `All ${formatNumber(board.teams.length)}` : "Whole board";
  return (
    <Card flush title="Teams" actions={<MoreLink href={boardPath(edition)}>{more}</MoreLink>}>
      <Table<TeamRow>
        quiet="on phones"
        label="Team leaderboard"
        rows={teams}
        columns={[
          PLACE_COLUMN,
          { header: "Team", kind: "name", cell: name },
          board.live && LAST_DAY_COLUMN,
          scoreColumn(behindLeader),
        ]}
      />
    </Card>
  );
}

function TopOfCategory({
  category: { key, name, size, rows },
  edition,
  status,
}: Pick<OverviewProps, "edition" | "status"> & { category: CategoryTop }): ReactNode {
  const who = (member: MemberRow): ReactNode => (
    <>
      <MemberName member={member} status={status} />
      <span className="sub">
        <Emblem look={member.team.look} />
        {member.team.name}
      </span>
    </>
  );
  const more = size > rows.length ? `All ${formatNumber(size)}` : "Whole board";
  return (
    <Card
      flush
      title={name}
      actions={
        <MoreLink href={boardPath({ ...edition, board: key })} about={name}>
          {more}
        </MoreLink>
      }
    >
      <Table<MemberRow>
        quiet
        label={`${name} leaderboard`}
        rows={rows}
        columns={[
          PLACE_COLUMN,
          { header: "Participant", kind: "name", cell: who },
          scoreColumn(behindLeader),
        ]}
      />
    </Card>
  );
}

/** The top of each board of a month, running or past, and its race. */
export function MonthOverview(props: OverviewProps): ReactNode {
  const { board, overview, edition, status, raceHref } = props;
  return (
    <>
      <div className="grid grid-cols-1 gap-4 lg:grid-cols-2">
        <TopTeams {...props} />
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
        {overview.categories.map((category) => (
          <TopOfCategory key={category.key} {...{ category, edition, status }} />
        ))}
      </div>
    </>
  );
}

export function describeTotals({ totals, members }: Scoreboard): string {
  return `${count(new Set(members.map(({ line }) => line.participantId)).size, "participant")} folded ${count(totals.units, "work unit")} for ${count(totals.points, "point")}, or ${formatNumber(totals.multiplied)} after handicaps.`;
}
