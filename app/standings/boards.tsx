import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import {
  describeHardware,
  MemberName,
  nameOf,
  PLACE_COLUMN,
  sortableColumns,
  TeamName,
} from "@/components/standings/board-columns";
import { PaceCard } from "@/components/standings/pace-table";
import { boardPath, type BoardQuery, EVERYONE } from "@/components/standings/paths";
import { RaceCard } from "@/components/standings/race-card";
import { Emblem } from "@/components/teams/emblem";
import { Card, Empty } from "@/components/ui/layout";
import { Pager } from "@/components/ui/pager";
import { Table, type TableColumn } from "@/components/ui/table";
import { type Page, pageOf } from "@/lib/core/pages";
import { getApp } from "@/lib/platform/app";
import { BOARD_PAGE_SIZE, inOrder } from "@/lib/standings/scoreboard/order";
import { daysLeft, loadPaces } from "@/lib/standings/scoreboard/pace";
import { loadTeamRace, raceLeaders } from "@/lib/standings/scoreboard/race";
import { loadNamer, type MemberRow, type Row, type TeamRow } from "@/lib/standings/scoreboard/rows";
import { type Place, rankMembers, type Scoreboard } from "@/lib/standings/scoreboard/scoreboard";
import type { LeagueStatus } from "@/lib/standings/status";

const PACES_SHOWN = 10;

interface BoardProps {
  board: Scoreboard;
  view: BoardQuery;
  title: string;
  page?: string;
  status?: LeagueStatus;
  sorter: ReactNode;
}

function askedPage<T extends Place>(places: T[], { view, page }: BoardProps): Page<T> {
  return pageOf(inOrder(places, view.sort ?? "score"), BOARD_PAGE_SIZE, page) ?? notFound();
}

function WholeBoard<R extends Row>({
  board,
  view,
  title,
  sorter,
  shown,
  rows,
  name,
}: BoardProps & { shown: Page<unknown>; rows: R[]; name: TableColumn<R> }): ReactNode {
  const figures = sortableColumns(
    view.sort ?? "score",
    (sort) => boardPath({ ...view, sort }),
    Boolean(board.live),
  );
  return (
    <>
      <Card flush title={title} actions={rows.length > 1 && sorter}>
        {rows.length === 0 ? (
          <Empty>Nobody competes here yet.</Empty>
        ) : (
          <Table<R>
            label={`${title} leaderboard`}
            rows={rows}
            columns={[PLACE_COLUMN, name, ...figures]}
          />
        )}
      </Card>
      <Pager page={shown} hrefOf={(page) => boardPath({ ...view, page })} />
    </>
  );
}

export async function TeamBoard(props: BoardProps): Promise<ReactNode> {
  const { db } = getApp();
  const { board, view } = props;
  const shown = askedPage(board.teams, props);
  const leaders = board.teams.slice(0, PACES_SHOWN);
  const [namer, paces, race] = await Promise.all([
    loadNamer(db, board, { teams: [...leaders, ...shown.items] }),
    loadPaces(db, board, leaders),
    loadTeamRace(db, board, raceLeaders(board), view.race ?? "gap"),
  ]);
  const teams = leaders.map(namer.team);
  return (
    <>
      <WholeBoard<TeamRow>
        {...props}
        shown={shown}
        rows={shown.items.map(namer.team)}
        name={{ header: "Team", kind: "name", cell: (team) => <TeamName team={team} /> }}
      />
      <div
        className={paces.size > 0 ? "grid grid-cols-1 items-start gap-4 lg:grid-cols-2" : undefined}
      >
        <RaceCard
          race={race}
          teams={teams}
          month={board.window.month}
          hrefOf={(race) => boardPath({ ...view, page: shown.number, race })}
        />
        {paces.size > 0 && <PaceCard teams={teams} paces={paces} daysLeft={daysLeft(board)} />}
      </div>
    </>
  );
}

export async function MemberBoard(props: BoardProps): Promise<ReactNode> {
  const { board, view, status } = props;
  const places = rankMembers(board, view.board === EVERYONE ? undefined : view.board);
  const shown = askedPage(places, props);
  const namer = await loadNamer(getApp().db, board, { members: shown.items });
  const who = (member: MemberRow): ReactNode => (
    <>
      <MemberName {...nameOf(member, status)} />
      <span className="sub">
        <Emblem look={member.team.look} />
        {`${member.team.name} · `}
        <span className="inline-block max-w-full">{describeHardware(member)}</span>
      </span>
    </>
  );
  const rows = shown.items.map((place) => namer.member(place, places));
  return (
    <WholeBoard<MemberRow>
      {...props}
      shown={shown}
      rows={rows}
      name={{ header: "Participant", kind: "name", cell: who }}
    />
  );
}
