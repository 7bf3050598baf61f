import type { ReactNode } from "react";
import { PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Switcher } from "@/components/ui/switcher";
import type { SiteEvent } from "@/lib/events/event";
import { eventPath } from "@/lib/events/paths";

const PAGES = { "": "Standings", news: "News", about: "Rules", draw: "Draw", share: "Share" };

type Page = keyof typeof PAGES;

export function EventTabs({ event, current }: { event: SiteEvent; current: Page }): ReactNode {
  const pages = Object.entries(PAGES).filter(
    ([page]) => page !== "draw" || event.closedAt || current === "draw",
  );
  return (
    <div className="max-sm:[&_a]:px-2.5">
      <Switcher
        label="This event"
        choices={pages.map(([page, label]) => ({
          label,
          href: eventPath(event, page),
          current: page === current,
        }))}
      />
    </div>
  );
}

export function EventLink({ event }: { event: SiteEvent }): ReactNode {
  return (
    <Link href={eventPath(event)} className="hover:underline">
      <bdi>{event.name}</bdi>
    </Link>
  );
}

/** The top of an event's other pages. */
export function EventHeader({
  event,
  current,
  title,
  actions,
}: {
  event: SiteEvent;
  current: Page;
  title: string;
  actions?: ReactNode;
}): ReactNode {
  return (
    <>
      <PageHeader eyebrow={<EventLink event={event} />} title={title} actions={actions} />
      <EventTabs event={event} current={current} />
    </>
  );
}
