import type { ReactNode } from "react";
import { ChampionshipLeaders } from "@/components/championship/top-teams";
import { EventLines } from "@/components/events/event-cards";
import { Announcement } from "@/components/face/announcement";
import { NEWS_SHOWN, NewsCard } from "@/components/happenings/news-card";
import { FindMe } from "@/components/me/find-me";
import { MeCard } from "@/components/me/me-card";
import { ShareLinks } from "@/components/sharing/share-cards";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { Headline } from "@/components/standings/headline";
import { MonthOverview } from "@/components/standings/overview";
import { STATE_NAMES, StatusNotices, UpdateTimes } from "@/components/standings/status";
import { Countdown } from "@/components/ui/countdown";
import { Card, Empty, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { withQuery } from "@/components/ui/switcher";
import { elapsedMs } from "@/lib/core/time";
import { getApp } from "@/lib/platform/app";
import { monthName, monthOf, monthStart, shiftMonth } from "@/lib/scoring/calendar";
import { currentAnnouncements } from "@/lib/site/face/announcements";
import { listTopTeams } from "@/lib/standings/championship/top-teams";
import { listHappenings } from "@/lib/standings/happenings/list";
import { loadOverview } from "@/lib/standings/scoreboard/overview";
import { parseRaceView } from "@/lib/standings/scoreboard/race";
import { loadFeatured } from "@/lib/standings/scoreboard/scoreboard";
import { monthState } from "@/lib/standings/status";
import { type PageProps, queryOf } from "./_server/request";
import { currentEvents, featuredEvents } from "./events/lookup";
import { EventOverview } from "./events/overview";

const EVENTS_SHOWN = 3;

export default async function Home(props: PageProps): Promise<ReactNode> {
  const app = getApp();
  // January has no result yet, so it shows last year's champions.
  const year = monthStart(shiftMonth(monthOf(app.clock()), -1)).getUTCFullYear();
  const [{ status, board }, { race }, announcements, news, champions, events] = await Promise.all([
    loadFeatured(app),
    queryOf(props),
    currentAnnouncements(app),
    listHappenings(app.db, { limit: NEWS_SHOWN }),
    listTopTeams(app.db, year),
    currentEvents(),
  ]);
  const { now, running, featured, window } = status;
  const state = monthState(status, featured.month);
  if (board.teams.length === 0) {
    const [event, ...others] = await featuredEvents();
    if (event)
      return (
        <EventOverview event={event} query={{}}>
          <Announcement current={announcements} />
          <EventLines events={others.slice(0, EVENTS_SHOWN)} now={now} />
        </EventOverview>
      );
    return (
      <>
        <PageHeader eyebrow={STATE_NAMES[state]} title={monthName(featured.month)} />
        <Announcement current={announcements} />
        <Card>
          <Empty>
            No teams yet. If you run this league, <Link href="/admin">set it up here</Link>, or{" "}
            <Link href="/admin/events/new">start an event</Link>.
          </Empty>
        </Card>
      </>
    );
  }
  const overview = await loadOverview(app.db, board, parseRaceView(race), { teams: 6, members: 3 });
  const { opensAt, endsAt } = featured;
  return (
    <>
      <div className="grid grid-cols-1 gap-3 sm:gap-4 lg:grid-cols-[3fr_2fr]">
        <Headline
          state={STATE_NAMES[state]}
          title={monthName(featured.month)}
          teams={overview.teams}
          isFinal={state === "final"}
          aside={
            <Countdown
              label={running ? "Time left" : `${monthName(window.month)} opens in`}
              at={running ? window.endsAt : window.opensAt}
              now={now}
              className="shrink-0"
            />
          }
          progress={running ? elapsedMs(opensAt, now) / elapsedMs(opensAt, endsAt) : undefined}
        >
          <UpdateTimes status={status} />
        </Headline>
        <MeCard renderedAt={now.getTime()}>
          <FindMe />
        </MeCard>
      </div>
      <Announcement current={announcements} />
      <StatusNotices status={status} />
      <MonthOverview
        board={board}
        overview={overview}
        edition={{}}
        status={status}
        raceHref={(race) => withQuery("/", { race })}
      />
      <EventLines events={events.slice(0, EVENTS_SHOWN)} now={now} />
      <div className="grid grid-cols-1 gap-4 empty:hidden lg:grid-cols-3 lg:*:first:col-span-2 lg:*:only:col-span-3">
        <NewsCard items={news} />
        <ChampionshipLeaders year={year} teams={champions} />
      </div>
      <ShareLinks month={featured.month} />
      <AutoRefresh />
    </>
  );
}
