import type { ReactNode } from "react";
import type { Query } from "@/app/_server/request";
import { Chart } from "@/components/charts/chart";
import { raceChart } from "@/components/events/charts";
import { EventHeadline } from "@/components/events/headline";
import { MyPlace } from "@/components/events/me";
import { NewsList } from "@/components/events/news-list";
import { GroupsTable, TiersTable } from "@/components/events/tables";
import { EventTabs } from "@/components/events/tabs";
import { Markdown } from "@/components/face/markdown";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { Notice } from "@/components/ui/feedback";
import { Facts } from "@/components/ui/figures";
import { Card } from "@/components/ui/layout";
import { Link, MoreLink } from "@/components/ui/link";
import { capitalised, count, formatNumber } from "@/lib/core/format";
import { hasMinimums, stateOf, takesSignUps, type SiteEvent } from "@/lib/events/event";
import { isStale } from "@/lib/events/health";
import { listEventNews } from "@/lib/events/news";
import { eventPath } from "@/lib/events/paths";
import { findSeries } from "@/lib/events/series/edit";
import { loadLeaders, loadStandings, rankGroups } from "@/lib/events/standings";
import { describeMinimums, entrantNoun } from "@/lib/events/words";
import { getApp } from "@/lib/platform/app";
import { NameSearch, StandingsCard } from "./standings-card";

const NEWS_SHOWN = 4;
const RACERS = 5;

function Notices({ event, now }: { event: SiteEvent; now: Date }): ReactNode {
  const { doubted } = event.summary;
  return (
    <>
      {isStale(event, now) && (
        <Notice tone="warn">
          These figures are stale: there has been no new reading for over three hours. What is
          earned meanwhile will be added with the next one.
        </Notice>
      )}
      {stateOf(event, now) === "provisional" && (
        <Notice>
          The event has ended. Its result is provisional until the last readings are in and any
          doubtful gains are decided.
        </Notice>
      )}
      {doubted > 0 && (
        <Notice tone="warn">{`${count(doubted, "score is", "scores are")} being checked by the organiser, and may change.`}</Notice>
      )}
    </>
  );
}

function Invitation({ event, now }: { event: SiteEvent; now: Date }): ReactNode {
  const isOpen = takesSignUps(event, now);
  return (
    <div
      className={`flex flex-col justify-center gap-2 rounded-2xl border-line lg:border lg:bg-card lg:p-5 lg:shadow-xs ${isOpen ? "" : "max-lg:hidden"}`}
    >
      <h2 className="font-semibold max-lg:hidden">{isOpen ? "Take part" : "Where are you?"}</h2>
      <p className="text-sm text-muted max-lg:hidden">
        {isOpen && "Signing up takes only your name. Already in? "}Find your name and choose “This
        is me”. Your rank and rivals then stay here, in this browser.
      </p>
      {isOpen && (
        <Link href={eventPath(event, "join")} className="button button-primary">
          Sign up
        </Link>
      )}
      <div className="max-lg:hidden">
        <NameSearch event={event} label="Find yourself" />
      </div>
    </div>
  );
}

function Totals({ event }: { event: SiteEvent }): ReactNode {
  const { summary, traits } = event;
  const figures = [
    { label: `${capitalised(entrantNoun(event))}s`, value: formatNumber(summary.entrants) },
    { label: `${capitalised(traits.points)} together`, value: formatNumber(summary.points) },
    traits.hasUnits && { label: "Work units", value: formatNumber(summary.units) },
    hasMinimums(event) && { label: "Qualified", value: formatNumber(summary.qualified) },
  ];
  return (
    <Card title="In all" hint={hasMinimums(event) && `To qualify: ${describeMinimums(event)}.`}>
      <Facts figures={figures.flatMap((figure) => figure || [])} />
    </Card>
  );
}

/** An event's main page. It is also the home page of a site that has no league. */
export async function EventOverview({
  event,
  query,
  children,
}: {
  event: SiteEvent;
  query: Query;
  children?: ReactNode;
}): Promise<ReactNode> {
  const { db, clock } = getApp();
  const now = clock();
  const [top, racers, news, series] = await Promise.all([
    loadStandings(db, event, { limit: 2 }),
    loadLeaders(db, event.id, RACERS),
    listEventNews(db, event, now),
    event.seriesId ? findSeries(db, event.seriesId) : undefined,
  ]);
  const race = raceChart(event, racers);
  const [leadingGroup] = rankGroups(event);
  const hasBegun = now >= event.startsAt;
  const about = event.description && (
    <Card title="About">
      <Markdown text={event.description} />
    </Card>
  );
  return (
    <>
      <div className="grid grid-cols-1 gap-3 sm:gap-4 lg:grid-cols-[3fr_2fr]">
        <EventHeadline event={event} now={now} leaders={top.rows} />
        <MyPlace eventId={event.id} renderedAt={now.getTime()}>
          <Invitation event={event} now={now} />
        </MyPlace>
      </div>
      {children}
      <Notices event={event} now={now} />
      <div className="flex flex-wrap items-center justify-between gap-2">
        <EventTabs event={event} current="" />
        {leadingGroup && leadingGroup.points > 0 && (
          <p className="text-sm xl:hidden">
            Top of{" "}
            <a href="#groups" className="link">
              the groups
            </a>
            : <b>{leadingGroup.name}</b>
          </p>
        )}
        {series && (
          <p className="text-sm">
            Part of <Link href={`/series/${series.id}`}>{series.name}</Link>
          </p>
        )}
      </div>
      <div className="grid grid-cols-1 items-start gap-4 xl:grid-cols-[minmax(0,2fr)_minmax(0,1fr)]">
        <div className="space-y-4">
          {!hasBegun && about}
          <StandingsCard event={event} query={query} now={now} />
          {race && (
            <Card title="The leaders, day by day">
              <Chart spec={race} />
            </Card>
          )}
          {hasBegun && about}
        </div>
        <div className="space-y-4">
          {event.groups.length > 0 && (
            <Card
              flush
              id="groups"
              title="Groups"
              hint={!hasBegun && event.grouping === "dealt" && "They are dealt out at the start."}
            >
              <GroupsTable event={event} />
            </Card>
          )}
          {(hasBegun || hasMinimums(event)) && <Totals event={event} />}
          {news.length > 0 && (
            <Card
              title="What happened"
              actions={<MoreLink href={eventPath(event, "news")}>All news</MoreLink>}
            >
              <NewsList items={news.slice(0, NEWS_SHOWN)} />
            </Card>
          )}
          {event.tiers.length > 0 && (
            <Card flush title="Tiers">
              <TiersTable event={event} />
            </Card>
          )}
        </div>
      </div>
      {!event.closedAt && <AutoRefresh />}
    </>
  );
}
