import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { EventCards } from "@/components/events/event-cards";
import { StatusNotices, UpdateTimes } from "@/components/standings/status";
import { Notice } from "@/components/ui/feedback";
import { StatGrid } from "@/components/ui/figures";
import { Columns, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { count } from "@/lib/core/format";
import { listCurrentEvents, loadSiteKind } from "@/lib/events/on-show";
import { listVacancies } from "@/lib/league/participants/vacancies";
import { getApp } from "@/lib/platform/app";
import { loadEventInbox } from "@/lib/review/event-items";
import { listFlags } from "@/lib/review/flags";
import { countUndecided } from "@/lib/review/inbox";
import { listNotices } from "@/lib/review/notices";
import { countContents } from "@/lib/site/contents";
import { loadStatus } from "@/lib/standings/status";
import { BackupNotices } from "./backup/notices";
import { JobCard } from "./job-card";
import { NextSteps } from "./start/next-steps";

export const metadata = { title: "Admin" };

export default async function AdminHome(): Promise<ReactNode> {
  await requireAccount();
  const app = getApp();
  const { db } = app;
  const [contents, status, vacancies, undecided, flags, notices] = await Promise.all([
    countContents(db),
    loadStatus(app),
    listVacancies(db),
    countUndecided(db, app.clock()),
    listFlags(db, app.clock()),
    listNotices(db, app.clock()),
  ]);
  const { troubles } = await loadEventInbox(db, app.clock());
  const hasLeague = (await loadSiteKind(db)) !== "events";
  return (
    <>
      <PageHeader title="Overview">{hasLeague && <UpdateTimes status={status} />}</PageHeader>
      <NextSteps contents={contents} />
      <BackupNotices />
      {hasLeague && <StatusNotices status={status} />}
      {notices.map(({ id, kind, summary }) => (
        <Notice key={id} tone={kind === "clock" ? "bad" : "warn"}>
          {summary} <Link href="/admin/inbox">Open the inbox</Link>
        </Notice>
      ))}
      {undecided + flags.length > 0 && (
        <Notice tone="warn">
          The <Link href="/admin/inbox">inbox</Link> has {count(undecided, "decision")} waiting and{" "}
          {count(flags.length, "flag")}.
        </Notice>
      )}
      {troubles.map(({ event, message }) => (
        <Notice key={event.id} tone="warn">{`${event.name}: ${message}`}</Notice>
      ))}
      <EventCards admin events={await listCurrentEvents(db, app.clock())} now={app.clock()} />
      {!hasLeague ? (
        <p className="flex flex-wrap gap-2">
          <Link href="/admin/events/new" className="button button-primary">
            New event
          </Link>
          <Link href="/admin/start" className="button">
            Set up a monthly league too
          </Link>
        </p>
      ) : (
        <>
          <StatGrid
            figures={[
              { label: "Participants", value: contents.participants },
              { label: "Teams", value: contents.teams },
              {
                label: "Teams with a free slot",
                value: new Set(vacancies.map(({ team }) => team.id)).size,
              },
              { label: "Hardware models", value: contents.hardware },
            ]}
          />
          <Columns>
            <JobCard kind="lars" />
            <JobCard kind="poll" />
          </Columns>
        </>
      )}
    </>
  );
}
