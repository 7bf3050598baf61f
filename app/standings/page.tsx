import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { ShareLinks } from "@/components/sharing/share-cards";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { ORDER_NAMES } from "@/components/standings/board-columns";
import { describeTotals } from "@/components/standings/overview";
import { boardPath, type BoardQuery, EVERYONE } from "@/components/standings/paths";
import { EstimateNotice, StatusNotices } from "@/components/standings/status";
import { PageHeader } from "@/components/ui/layout";
import { Switcher } from "@/components/ui/switcher";
import { ORDERS, parseOrder } from "@/lib/standings/scoreboard/order";
import { parseRaceView } from "@/lib/standings/scoreboard/race";
import { loadEdition } from "../_server/edition";
import { type PageProps, queryOf } from "../_server/request";
import { MemberBoard, TeamBoard } from "./boards";

export const metadata = { title: "Standings" };

export default async function StandingsPage(props: PageProps): Promise<ReactNode> {
  const query = await queryOf(props);
  const { board, edition, caption, status } = await loadEdition(query);
  const boards = [
    { key: undefined, name: "Teams" },
    { key: EVERYONE, name: "Everyone" },
    ...board.categories,
  ];
  const chosen = boards.find(({ key }) => key === (query.board || undefined)) ?? notFound();
  const orders = ORDERS.filter((order) => order !== "day" || board.live);
  const sort = orders.find((order) => order === parseOrder(query.sort)) ?? "score";
  const view: BoardQuery = {
    ...edition,
    board: chosen.key,
    sort,
    race: chosen.key ? undefined : parseRaceView(query.race),
  };
  const sorter = (
    <div className="md:hidden">
      <Switcher
        label="Sort by"
        choices={orders.map((order) => ({
          label: ORDER_NAMES[order],
          href: boardPath({ ...view, sort: order }),
          current: order === sort,
        }))}
      />
    </div>
  );
  const Board = chosen.key ? MemberBoard : TeamBoard;
  return (
    <>
      <PageHeader eyebrow={caption} title="Standings">
        {describeTotals(board)}
      </PageHeader>
      {status && <StatusNotices status={status} />}
      <Switcher
        label="Board"
        choices={boards.map(({ key, name }) => ({
          label: name,
          href: boardPath({ ...edition, board: key }),
          current: key === chosen.key,
        }))}
      />
      <Board title={chosen.name} page={query.page} {...{ board, view, status, sorter }} />
      {board.estimated && <EstimateNotice />}
      <ShareLinks month={board.window.month} />
      {board.live && <AutoRefresh />}
    </>
  );
}
