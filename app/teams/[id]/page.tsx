import type { Metadata } from "next";
import { cache, type ReactNode } from "react";
import { loadHistoryView } from "@/app/_server/history-view";
import { findOr404 } from "@/app/_server/lookup";
import { withPreview } from "@/app/_server/metadata";
import { queryOf, siteOrigin, type PageProps } from "@/app/_server/request";
import { NEWS_SHOWN, NewsCard } from "@/components/happenings/news-card";
import { HistoryCard } from "@/components/history/history-card";
import { Placings } from "@/components/history/placings";
import { PublicRigs } from "@/components/rigs/rig-panel";
import { BadgeCard } from "@/components/sharing/share-cards";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { CompareButton } from "@/components/standings/compare-button";
import { RosterTable } from "@/components/standings/roster-table";
import { scoreFigures } from "@/components/standings/score-columns";
import { projectedRange } from "@/components/standings/board-columns";
import { Movement } from "@/components/standings/movement";
import { Pager } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/switcher";
import { Emblem } from "@/components/teams/emblem";
import { loadLooks } from "@/lib/league/teams/looks";
import { pageOf } from "@/lib/core/pages";
import { loadPaces } from "@/lib/standings/scoreboard/pace";
import { loadRosters } from "@/lib/standings/scoreboard/rosters";
import { loadScoreboard } from "@/lib/standings/scoreboard/scoreboard";
import { notFound } from "next/navigation";
import { StatusNotices } from "@/components/standings/status";
import { StatGrid } from "@/components/ui/figures";
import { Card, Columns, PageHeader } from "@/components/ui/layout";
import { OutsideLink } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { formatCompact } from "@/lib/core/format";
import { findTeamEver } from "@/lib/league/teams/queries";
import { getApp } from "@/lib/platform/app";
import { listPublicRigs } from "@/lib/rigs/views";
import { monthName } from "@/lib/scoring/calendar";
import { listHappenings } from "@/lib/standings/happenings/list";
import { lastCreditedAt } from "@/lib/standings/history/last-credit";
import { recentPlacings } from "@/lib/standings/results/placings";
import { describePlace } from "@/lib/standings/sharing/place";

type Props = PageProps<{ id: string }>;

const MEMBERS_A_PAGE = 25;

const teamAt = cache((id: string) => findOr404(id, findTeamEver));

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const { id, name } = await teamAt((await params).id);
  return withPreview(name, `/teams/${id}/preview.png`);
}

function describeMargin(behind: number, leadersMargin: number): string | undefined {
  if (behind > 0) return `${formatCompact(behind)} behind the leader`;
  return leadersMargin > 0 ? `Ahead by ${formatCompact(leadersMargin)}` : undefined;
}

export default async function TeamPage(props: Props): Promise<ReactNode> {
  const app = getApp();
  const team = await teamAt((await props.params).id);
  const query = await queryOf(props);
  const { status, month, card } = await loadHistoryView({ kind: "team", id: team.id }, query);
  const board = await loadScoreboard(app.db, status, month);
  const place = board.teams.filter(({ id }) => id === team.id);
  const lines = place[0]?.lines ?? [];
  const members = lines.filter(({ retired }) => !retired);
  const memberIds = members.map((member) => member.participantId);
  const page = pageOf(lines, MEMBERS_A_PAGE, query.page) ?? notFound();
  const [[roster], paces, looks, placings, news, rigs, credited] = await Promise.all([
    loadRosters(
      app.db,
      board,
      place,
      (all) => pageOf(all, MEMBERS_A_PAGE, query.page)?.items ?? [],
    ),
    loadPaces(app.db, board, place),
    loadLooks(app.db, [team.id]),
    recentPlacings(app.db, "team", team.id),
    listHappenings(app.db, { teamId: team.id, limit: NEWS_SHOWN }),
    listPublicRigs(app, month === status.featured.month ? memberIds : []),
    lastCreditedAt(
      app.db,
      members.map((member) => member.membershipId),
    ),
  ]);
  const standing = roster?.team;
  const projection = paces.get(team.id)?.projection;
  return (
    <>
      <PageHeader
        emblem={<Emblem look={looks.get(team.id)} />}
        eyebrow={team.deletedAt ? "Former team" : "Team"}
        title={team.name}
        actions={<CompareButton kind="team" id={team.id} />}
      >
        <p className="whitespace-pre-line">
          <bdi>{team.description}</bdi>{" "}
          {team.forumLink && <OutsideLink href={team.forumLink}>Forum thread</OutsideLink>}
        </p>
      </PageHeader>
      <StatusNotices status={status} only={memberIds} />
      {standing && (
        <StatGrid
          figures={[
            {
              label: monthName(month),
              value: (
                <>
                  {describePlace(standing.rank, board.teams.length, standing.score.multiplied)}
                  <Movement places={standing.movement} />
                </>
              ),
              note: describeMargin(standing.gapToLeader, board.teams[1]?.gapToLeader ?? 0),
            },
            ...scoreFigures(standing.score).map((figure, index) =>
              index === 0 && projection
                ? { ...figure, note: `Heading for ${projectedRange(projection)}` }
                : figure,
            ),
          ]}
        />
      )}
      <HistoryCard {...card} since={team.createdAt} />
      <PublicRigs rigs={rigs} />
      <Columns>
        <div className="space-y-4">
          {roster && (
            <Card
              id="roster"
              title={`Roster in ${monthName(month)}`}
              hint={
                credited && (
                  <>
                    Last credited WU: <Time at={credited} />
                  </>
                )
              }
              flush
            >
              <RosterTable
                roster={roster}
                status={month === status.featured.month ? status : undefined}
              />
            </Card>
          )}
          <Pager
            page={page}
            hrefOf={(page) => `${withQuery(card.path, { ...query, page })}#roster`}
          />
          <BadgeCard origin={await siteOrigin()} path={card.path} />
        </div>
        <div className="space-y-4">
          <NewsCard items={news} about={{ team: team.id }} />
          <Placings placings={placings} />
        </div>
      </Columns>
      <AutoRefresh />
    </>
  );
}
