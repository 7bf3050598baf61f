import type { ReactNode } from "react";
import { Announcement } from "@/components/face/announcement";
import { ShareLinks } from "@/components/sharing/share-cards";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { MonthBoard } from "@/components/standings/month-board";
import { StatusNotices, UpdateTimes } from "@/components/standings/status";
import { Card, Empty, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { formatDuration } from "@/lib/core/format";
import { elapsedMs } from "@/lib/core/time";
import { getApp } from "@/lib/platform/app";
import { monthName } from "@/lib/scoring/calendar";
import { currentAnnouncements } from "@/lib/site/face/announcements";
import { loadRace } from "@/lib/standings/history/race";
import { loadMomentum } from "@/lib/standings/momentum";
import { sheetOfRecord } from "@/lib/standings/results/results";
import { rankSheet } from "@/lib/standings/standings";
import { loadStatus } from "@/lib/standings/status";

export default async function Home(): Promise<ReactNode> {
  const app = getApp();
  const status = await loadStatus(app);
  const { now, window, running, featured } = status;
  const [sheet, race, announcements] = await Promise.all([
    sheetOfRecord(app.db, featured.month),
    loadRace(app.db, featured, now, "team"),
    currentAnnouncements(app),
  ]);
  const momentum = running
    ? await loadMomentum(app.db, sheet, window, now, status.stale)
    : undefined;
  const next = running ? window.endsAt : window.opensAt;
  const countdown = {
    label: running ? "Time left" : `${monthName(window.month)} opens in`,
    value: formatDuration(elapsedMs(now, next)),
    note: <Time at={next} />,
  };
  const ended = status.provisional.includes(featured.month) ? "Provisional result" : "Final result";
  return (
    <>
      <PageHeader
        eyebrow={
          running ? "Live standings" : featured.month === window.month ? "Not open yet" : ended
        }
        title={monthName(featured.month)}
      >
        <UpdateTimes status={status} />
      </PageHeader>
      <Announcement current={announcements} />
      <StatusNotices status={status} />
      {sheet.teams.length === 0 ? (
        <Card>
          <Empty>
            No teams yet. If you run this league, <Link href="/admin">set it up here</Link>.
          </Empty>
        </Card>
      ) : (
        <>
          <MonthBoard
            standings={rankSheet(sheet)}
            race={race}
            highlight={countdown}
            status={status}
            momentum={momentum}
          />
          <ShareLinks month={featured.month} />
        </>
      )}
      <AutoRefresh />
    </>
  );
}
