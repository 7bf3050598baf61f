import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { StatusNotices, UpdateTimes } from "@/components/standings/status";
import { Notice } from "@/components/ui/feedback";
import { StatGrid } from "@/components/ui/figures";
import { Card, Columns, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { count } from "@/lib/core/format";
import { listVacancies } from "@/lib/league/participants/vacancies";
import { getApp } from "@/lib/platform/app";
import { listFlags } from "@/lib/review/flags";
import { countUndecided } from "@/lib/review/inbox";
import { listNotices } from "@/lib/review/notices";
import { countContents, type SiteContents } from "@/lib/site/contents";
import { loadStatus } from "@/lib/standings/status";
import { BackupNotices } from "./backup/notices";
import { JobCard } from "./job-card";

export const metadata = { title: "Admin" };

function StepsLeft({ contents, polled }: { contents: SiteContents; polled: boolean }): ReactNode {
  const steps = [
    {
      done: contents.hardware > 0,
      href: "/admin/hardware",
      text: "Get hardware",
      more: "Import it from LARS, below, or add your own.",
    },
    {
      done: contents.teams > 0,
      href: "/admin/teams/new",
      text: "Create a team",
      more: "Or let a roster import create them.",
    },
    {
      done: contents.participants > 0,
      href: "/admin/participants",
      text: "Add participants",
      more: "One by one, from a spreadsheet, or let them apply.",
    },
    {
      done: polled,
      href: "/admin/operations",
      text: "See the first poll",
      more: "It runs by itself at minute 55.",
    },
  ];
  const left = steps.filter((step) => !step.done).length;
  if (left === 0) return null;
  return (
    <Card title={`Getting started: ${count(left, "step")} left`}>
      <ol className="grid gap-4 sm:grid-cols-2 lg:grid-cols-4">
        {steps.map(({ done, href, text, more }, index) => (
          <li key={text} className="flex items-start gap-3 text-sm">
            <span className={done ? "rank bg-good-soft text-good" : "rank"}>
              {done ? "✓" : index + 1}
            </span>
            <p>
              {done ? <s>{text}</s> : <Link href={href}>{text}</Link>}
              <span className="sub">{done ? "Done." : more}</span>
            </p>
          </li>
        ))}
      </ol>
    </Card>
  );
}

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
  return (
    <>
      <PageHeader title="Overview">
        <UpdateTimes status={status} />
      </PageHeader>
      <BackupNotices />
      <StepsLeft contents={contents} polled={status.lastUpdate !== null} />
      <StatusNotices status={status} />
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
  );
}
