import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { EventCards } from "@/components/events/event-cards";
import { Card, Empty, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Pager } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/switcher";
import { pageOf } from "@/lib/core/pages";
import { listEvents } from "@/lib/events/event";
import { byUrgency } from "@/lib/events/on-show";
import { listSeries } from "@/lib/events/series/edit";
import { getApp } from "@/lib/platform/app";

export const metadata = { title: "Events" };

const PAGE_SIZE = 30;

export default async function EventsPage(props: PageProps): Promise<ReactNode> {
  const { db, clock } = getApp();
  const [all, allSeries, query] = await Promise.all([
    listEvents(db),
    listSeries(db),
    queryOf(props),
  ]);
  const page = pageOf(byUrgency(all, clock()), PAGE_SIZE, query.page) ?? notFound();
  const series = allSeries.filter(({ id }) => page.items.some(({ seriesId }) => seriesId === id));
  return (
    <>
      <PageHeader title="Events">
        Contests between two dates, with no handicap and no passkey.
      </PageHeader>
      {series.length > 0 && (
        <p className="flex flex-wrap gap-2">
          {series.map(({ id, name }) => (
            <Link key={id} href={`/series/${id}`} className="button">
              Series: {name}
            </Link>
          ))}
        </p>
      )}
      {all.length === 0 ? (
        <Card>
          <Empty>
            No events yet. If you run this site, <Link href="/admin/events/new">start one</Link>.
          </Empty>
        </Card>
      ) : (
        <EventCards events={page.items} now={clock()} />
      )}
      <Pager page={page} hrefOf={(page) => withQuery("/events", { page })} />
    </>
  );
}
