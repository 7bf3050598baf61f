import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { EventCards } from "@/components/events/event-cards";
import { StatusNotices, UpdateTimes } from "@/components/standings/status";
import { Notice } from "@/components/ui/feedback";
import { StatGrid } from "@/components/ui/figures";
import { Columns, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { count, formatList } from "@/lib/core/format";
import { listCurrentEvents, loadSiteKind } from "@/lib/events/on-show";
import { listVacancies } from "@/lib/league/participants/vacancies";
import { getApp } from "@/lib/platform/app";
import { listSourceTroubles } from "@/lib/review/event-items";
import { listFlags } from "@/lib/review/flags";
import { listNotices } from "@/lib/review/notices";
import { countContents } from "@/lib/site/contents";
import { loadStatus } from "@/lib/standings/status";
import { BackupNotices } from "./backup/notices";
import { undecidedCount } from "./inbox/undecided";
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
    undecidedCount(),
    listFlags(db, app.clock()),
    listNotices(db, app.clock()),
  ]);
  const troubles = await listSourceTroubles(db, app.clock());
  const hasLeague = (await loadSiteKind(db)) !== "events";
  const inInbox = [
    ...(undecided > 0 ? [`${count(undecided, "decision")} waiting`] : []),
    ...(flags.length > 0 ? [`${count(flags.length, "thing")} worth a look`] : []),
  ];
  return (
    <>
      <PageHeader title="Overview">{hasLeague && <UpdateTimes status={status} />}</PageHeader>
      {hasLeague && <NextSteps contents={contents} />}
      <BackupNotices />
      {hasLeague && <StatusNotices status={status} />}
      {notices.map(({ id, kind, summary }) => (
        <Notice key={id} tone={kind === "clock" ? "bad" : "warn"}>
          {summary} <Link href="/admin/inbox">Open the inbox</Link>
        </Notice>
      ))}
      {inInbox.length > 0 && (
        <Notice tone="warn">
          The <Link href="/admin/inbox">inbox</Link> has {formatList(inInbox)}.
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
