import type { Metadata } from "next";
import { cache, type ReactNode } from "react";
import { loadHistoryView } from "@/app/_server/history-view";
import { findOr404 } from "@/app/_server/lookup";
import { withPreview } from "@/app/_server/metadata";
import { queryOf, siteOrigin, type PageProps } from "@/app/_server/request";
import { HistoryCard } from "@/components/history/history-card";
import { Placings } from "@/components/history/placings";
import { PublicRigs } from "@/components/rigs/rig-panel";
import { BadgeCard } from "@/components/sharing/share-cards";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { CompareButton } from "@/components/standings/compare-button";
import { RosterTable } from "@/components/standings/members";
import { scoreFigures } from "@/components/standings/month-board";
import { StatusNotices } from "@/components/standings/status";
import { StatGrid } from "@/components/ui/figures";
import { Card, Columns, PageHeader } from "@/components/ui/layout";
import { OutsideLink } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { formatCompact, ordinal } from "@/lib/core/format";
import { findTeamEver } from "@/lib/league/teams/queries";
import { getApp } from "@/lib/platform/app";
import { listPublicRigs } from "@/lib/rigs/views";
import { monthName } from "@/lib/scoring/calendar";
import { lastCreditedAt } from "@/lib/standings/history/last-credit";
import { recentPlacings } from "@/lib/standings/results/placings";
import { sheetOfRecord } from "@/lib/standings/results/results";
import { rankSheet } from "@/lib/standings/standings";

type Props = PageProps<{ id: string }>;

const teamAt = cache((id: string) => findOr404(id, findTeamEver));

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const { id, name } = await teamAt((await params).id);
  return withPreview(name, `/teams/${id}/preview.png`);
}

export default async function TeamPage(props: Props): Promise<ReactNode> {
  const app = getApp();
  const team = await teamAt((await props.params).id);
  const { status, month, card } = await loadHistoryView(
    { kind: "team", id: team.id },
    await queryOf(props),
  );
  const { teams } = rankSheet(await sheetOfRecord(app.db, month));
  const standing = teams.find(({ id }) => id === team.id);
  const members = standing?.members ?? [];
  const memberIds = members.map((member) => member.participantId);
  const [placings, rigs, credited] = await Promise.all([
    recentPlacings(app.db, "team", team.id),
    listPublicRigs(app, month === status.featured.month ? memberIds : []),
    lastCreditedAt(
      app.db,
      members.map((member) => member.membershipId),
    ),
  ]);
  return (
    <>
      <PageHeader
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
              value: `${ordinal(standing.rank)} of ${teams.length}`,
              note:
                standing.gapToLeader > 0 &&
                `${formatCompact(standing.gapToLeader)} behind the leader`,
            },
            ...scoreFigures(standing.score),
          ]}
        />
      )}
      <HistoryCard {...card} since={team.createdAt} />
      <PublicRigs rigs={rigs} />
      <Columns>
        <div className="space-y-4">
          {standing && (
            <Card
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
              <RosterTable team={standing} status={status} />
            </Card>
          )}
          <BadgeCard origin={await siteOrigin()} path={card.path} />
        </div>
        <Placings placings={placings} />
      </Columns>
      <AutoRefresh />
    </>
  );
}
