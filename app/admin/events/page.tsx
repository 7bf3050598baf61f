import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { SeriesForm } from "@/app/admin/series/series-form";
import { EventCards } from "@/components/events/event-cards";
import { Card, Disclosure, Empty, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Pager } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/switcher";
import { pageOf } from "@/lib/core/pages";
import { listEvents } from "@/lib/events/event";
import { byUrgency } from "@/lib/events/on-show";
import { listSeries } from "@/lib/events/series/edit";
import { getApp } from "@/lib/platform/app";

export const metadata = { title: "Events" };

export default async function AdminEventsPage(props: PageProps): Promise<ReactNode> {
  await requireAccount();
  const { db, clock } = getApp();
  const [events, series] = await Promise.all([listEvents(db), listSeries(db)]);
  const page = pageOf(byUrgency(events, clock()), 30, (await queryOf(props)).page) ?? notFound();
  return (
    <>
      <PageHeader
        title="Events"
        actions={
          <Link href="/admin/events/new" className="button button-primary">
            New event
          </Link>
        }
      >
        A contest for a whole team between two dates, on Folding@home or BOINC. It needs no
        passkeys, and no league.
      </PageHeader>
      {events.length === 0 ? (
        <Card>
          <Empty>No events yet. One takes a team number and two dates.</Empty>
        </Card>
      ) : (
        <EventCards admin events={page.items} now={clock()} />
      )}
      <Pager page={page} hrefOf={(page) => withQuery("/admin/events", { page })} />
      <Card
        title="Series"
        hint="Several events, on any projects, ranked together by points for each placing."
      >
        {series.length > 0 && (
          <ul className="space-y-1 text-sm">
            {series.map(({ id, name }) => (
              <li key={id}>
                <Link href={`/admin/series/${id}`}>{name}</Link>
              </li>
            ))}
          </ul>
        )}
        <Disclosure summary="New series…">
          <SeriesForm />
        </Disclosure>
      </Card>
    </>
  );
}
