import type { Metadata } from "next";
import { cache, type ReactNode } from "react";
import { loadHistoryView } from "@/app/_server/history-view";
import { findOr404 } from "@/app/_server/lookup";
import { withPreview } from "@/app/_server/metadata";
import { queryOf, siteOrigin, type PageProps } from "@/app/_server/request";
import { Explanation } from "@/components/history/explanation";
import { NEWS_SHOWN, NewsCard } from "@/components/happenings/news-card";
import { HistoryCard } from "@/components/history/history-card";
import { Placings } from "@/components/history/placings";
import { PublicRigs } from "@/components/rigs/rig-panel";
import { BadgeCard } from "@/components/sharing/share-cards";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { CompareButton } from "@/components/standings/compare-button";
import { scoreFigures } from "@/components/standings/score-columns";
import { ThisIsMe } from "@/components/me/this-is-me";
import { Emblem } from "@/components/teams/emblem";
import { loadLooks } from "@/lib/league/teams/looks";
import { StatusNotices } from "@/components/standings/status";
import { Facts, StatGrid, type Figure } from "@/components/ui/figures";
import { Card, Columns, PageHeader } from "@/components/ui/layout";
import { Link, NameLink, OutsideLink } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { formatMultiplier, formatNumber } from "@/lib/core/format";
import { listCategories } from "@/lib/league/categories/queries";
import { publicName } from "@/lib/league/participants/public-name";
import { findParticipant, type RosterEntry } from "@/lib/league/participants/roster";
import { getApp } from "@/lib/platform/app";
import { listPublicRigs } from "@/lib/rigs/views";
import { monthName } from "@/lib/scoring/calendar";
import { ZERO_SCORE } from "@/lib/scoring/score";
import { listHappenings } from "@/lib/standings/happenings/list";
import { explainScore } from "@/lib/standings/history/explain";
import { lastCreditedAt } from "@/lib/standings/history/last-credit";
import { listLeftOut } from "@/lib/standings/history/left-out";
import { categoryRank, findPerson } from "@/lib/standings/history/participant";
import { recentPlacings } from "@/lib/standings/results/placings";
import { describePlace } from "@/lib/standings/sharing/place";

type Props = PageProps<{ id: string }>;

const personAt = cache((id: string) => findOr404(id, findPerson));

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const { id, displayName } = await personAt((await params).id);
  return withPreview(displayName, `/participants/${id}/preview.png`);
}

function entryFacts({ foldingName, hardware, multiplier }: RosterEntry): Figure[] {
  return [
    {
      label: "Hardware",
      value: <Link href={`/hardware/${hardware.id}`}>{hardware.displayName}</Link>,
    },
    { label: "Multiplier", value: formatMultiplier(multiplier) },
    { label: "Expected PPD", value: formatNumber(hardware.averagePpd) },
    { label: "Folding name", value: <bdi>{publicName(foldingName)}</bdi> },
  ];
}

export default async function ParticipantPage(props: Props): Promise<ReactNode> {
  const app = getApp();
  const { db } = app;
  const { id, displayName, joinedAt, membershipIds, profileLink, liveStatsLink } = await personAt(
    (await props.params).id,
  );
  const { status, month, card } = await loadHistoryView(
    { kind: "participant", id },
    await queryOf(props),
  );
  const [entry, stays, leftOut, placings, news, rigs, credited, categories] = await Promise.all([
    findParticipant(db, id),
    explainScore(db, id, status.calendar(month)),
    listLeftOut(db, id, month),
    recentPlacings(db, "participant", id),
    listHappenings(db, { participantId: id, limit: NEWS_SHOWN }),
    listPublicRigs(app, [id]),
    lastCreditedAt(db, membershipIds),
    listCategories(db),
  ]);
  const looks = await loadLooks(db, entry ? [entry.team.id] : []);
  const score = stays[0]?.total ?? ZERO_SCORE;
  const category = categories.find(({ key }) => key === entry?.categoryKey)?.name;
  const place =
    entry && month === status.window.month
      ? { ...(await categoryRank(db, entry, month, score.multiplied)), board: category }
      : placings.find((placing) => placing.month === month);
  return (
    <>
      <PageHeader
        eyebrow={entry ? (entry.captain ? "Captain" : "Participant") : "Retired participant"}
        title={displayName}
        actions={
          <>
            {entry && <ThisIsMe person={{ id, teamId: entry.team.id }} name={displayName} />}
            <CompareButton kind="participant" id={id} />
          </>
        }
      >
        {entry && (
          <p className="flex flex-wrap items-center gap-x-4 gap-y-1">
            <span className="flex items-center gap-1.5">
              <Emblem look={looks.get(entry.team.id)} />
              <NameLink kind="team" id={entry.team.id}>
                {entry.team.name}
              </NameLink>
            </span>
            <span>{`${entry.hardware.displayName} ${formatMultiplier(entry.multiplier)}`}</span>
            {profileLink && <OutsideLink href={profileLink}>Profile</OutsideLink>}
            {liveStatsLink && <OutsideLink href={liveStatsLink}>Live stats</OutsideLink>}
          </p>
        )}
      </PageHeader>
      <StatusNotices status={status} only={[id]} />
      <StatGrid
        figures={[
          {
            label: monthName(month),
            value: place ? describePlace(place.rank, place.outOf, score.multiplied) : "–",
            note: place?.board,
          },
          ...scoreFigures(score),
        ]}
      />
      <HistoryCard {...card} since={joinedAt} />
      <Explanation month={month} stays={stays} leftOut={leftOut} />
      <PublicRigs rigs={rigs} />
      <Columns>
        <div className="space-y-4">
          <Card title="Entry">
            <Facts
              figures={[
                ...(entry ? entryFacts(entry) : []),
                {
                  label: "Last credited WU",
                  value: credited ? <Time at={credited} /> : "None lately",
                },
                { label: "First joined", value: <Time at={joinedAt} style="day" /> },
              ]}
            />
          </Card>
          <BadgeCard origin={await siteOrigin()} path={card.path} />
        </div>
        <div className="space-y-4">
          <NewsCard items={news} about={{ participant: id }} />
          <Placings placings={placings} />
        </div>
      </Columns>
      <AutoRefresh />
    </>
  );
}
