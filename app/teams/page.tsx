import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { TeamName } from "@/components/standings/board-columns";
import { RosterTable } from "@/components/standings/roster-table";
import { Card, Columns, Empty, PageHeader } from "@/components/ui/layout";
import { MoreLink, OutsideLink } from "@/components/ui/link";
import { Pager } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/switcher";
import { count, formatCompact, formatNumber, ordinal } from "@/lib/core/format";
import { pageOf } from "@/lib/core/pages";
import { getApp } from "@/lib/platform/app";
import { loadRosters } from "@/lib/standings/scoreboard/rosters";
import { isPlaced } from "@/lib/standings/sharing/place";
import { loadEdition } from "../_server/edition";
import { type PageProps, queryOf } from "../_server/request";

export const metadata = { title: "Teams" };

const TEAMS_A_PAGE = 12;
const MEMBERS_SHOWN = 6;

export default async function TeamsPage(props: PageProps): Promise<ReactNode> {
  const query = await queryOf(props);
  const { board, edition, caption, status } = await loadEdition(query);
  const page = pageOf(board.teams, TEAMS_A_PAGE, query.page) ?? notFound();
  const rosters = await loadRosters(getApp().db, board, page.items, (members) =>
    members.slice(0, MEMBERS_SHOWN),
  );
  return (
    <>
      <PageHeader
        eyebrow={caption}
        title="Teams"
      >{`${count(board.teams.length, "team")}, best first.`}</PageHeader>
      {rosters.length === 0 && (
        <Card>
          <Empty>No teams yet.</Empty>
        </Card>
      )}
      <Columns count={3}>
        {rosters.map((roster) => {
          const { team, size } = roster;
          return (
            <section
              key={team.id}
              className="card overflow-hidden border-t-4"
              style={{ borderTopColor: team.look.colour }}
            >
              <div className="card-head flex-nowrap pb-3">
                <h2 className="min-w-0">
                  <TeamName team={team}>
                    <span className="sub">
                      {isPlaced(team.rank, team.score.multiplied)
                        ? `${ordinal(team.rank)} · ${formatCompact(team.score.multiplied)} points`
                        : "No points"}
                    </span>
                  </TeamName>
                </h2>
                {team.forumLink && (
                  <span className="shrink-0 text-sm">
                    <OutsideLink href={team.forumLink}>Forum thread</OutsideLink>
                  </span>
                )}
              </div>
              <RosterTable roster={roster} status={status} />
              {size > MEMBERS_SHOWN && (
                <p className="border-t border-line px-4 py-2.5 sm:px-5">
                  <MoreLink
                    href={withQuery(`/teams/${team.id}`, { month: edition.month })}
                    about={team.name}
                  >{`All ${formatNumber(size)} members`}</MoreLink>
                </p>
              )}
            </section>
          );
        })}
      </Columns>
      <Pager page={page} hrefOf={(page) => withQuery("/teams", { ...edition, page })} />
    </>
  );
}
