import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { cache } from "react";
import { findOr404 } from "@/app/_server/lookup";
import { withPreview } from "@/app/_server/metadata";
import type { PageProps } from "@/app/_server/request";
import { parseId } from "@/lib/core/fields";
import { findPublicEntrant, type Entered } from "@/lib/events/entrants/find";
import { findEvent, type SiteEvent } from "@/lib/events/event";
import { listCurrentEvents, listFeaturedEvents } from "@/lib/events/on-show";
import { eventPath } from "@/lib/events/paths";
import { describeDates, describeSource } from "@/lib/events/words";
import { getApp } from "@/lib/platform/app";

export type EventProps = PageProps<{ id: string }>;
export type EntrantProps = PageProps<{ id: string; entrant: string }>;

const eventById = cache((id: string) => findOr404(id, findEvent));
const entrantById = cache((id: string, entrant: string) =>
  findOr404(entrant, (db, entrantId) =>
    findPublicEntrant(db, parseId(id) ?? notFound(), entrantId),
  ),
);

export const currentEvents = cache(() => listCurrentEvents(getApp().db, getApp().clock()));

/** What a site without a league shows. Its layout and its home page both ask. */
export const featuredEvents = cache(async () =>
  listFeaturedEvents(getApp().db, await currentEvents()),
);

export async function eventOr404({ params }: EventProps): Promise<SiteEvent> {
  return eventById((await params).id);
}

export async function entrantOr404({ params }: EntrantProps): Promise<Entered> {
  const { id, entrant } = await params;
  return entrantById(id, entrant);
}

function eventMetadata(event: SiteEvent, page?: string): Metadata {
  return {
    ...withPreview(page ? `${page} · ${event.name}` : event.name, eventPath(event, "preview.png")),
    description: `${describeDates(event)} · ${describeSource(event, getApp().clock())}`,
  };
}

/** A page's `generateMetadata`. */
export function titled(page?: string): (props: EventProps) => Promise<Metadata> {
  return async (props) => eventMetadata(await eventOr404(props), page);
}
