import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { queryOf } from "@/app/_server/request";
import { eventOr404, titled, type EventProps } from "@/app/events/lookup";
import { NewsList } from "@/components/events/news-list";
import { EventHeader } from "@/components/events/tabs";
import { Card, Empty, Narrow } from "@/components/ui/layout";
import { Pager } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/switcher";
import { pageOf } from "@/lib/core/pages";
import { listEventNews } from "@/lib/events/news";
import { eventPath } from "@/lib/events/paths";
import { getApp } from "@/lib/platform/app";

export const generateMetadata = titled("What happened");

const PAGE_SIZE = 50;

export default async function EventNewsPage(props: EventProps): Promise<ReactNode> {
  const event = await eventOr404(props);
  const { db, clock } = getApp();
  const page =
    pageOf(await listEventNews(db, event, clock()), PAGE_SIZE, (await queryOf(props)).page) ??
    notFound();
  const feed = (
    <a className="link text-sm" href={eventPath(event, "feed.atom")}>
      Atom feed
    </a>
  );
  return (
    <Narrow>
      <EventHeader event={event} current="news" title="What happened" actions={feed} />
      <Card>
        {page.items.length > 0 ? (
          <NewsList items={page.items} />
        ) : (
          <Empty>Nothing yet: the event has not started.</Empty>
        )}
      </Card>
      <Pager page={page} hrefOf={(page) => withQuery(eventPath(event, "news"), { page })} />
    </Narrow>
  );
}
