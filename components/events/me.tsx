"use client";

import { useEffect, type ReactNode } from "react";
import { NOT_LOADED, PinButton, PinnedCard } from "@/components/me/pinned";
import { useMyData } from "@/components/me/store";
import { stored, type Stored } from "@/components/ui/stored";
import { useHydrated } from "@/components/ui/time";
import type { EntrantPosition } from "@/lib/events/entrants/position";
import { entrantPath, eventPath } from "@/lib/events/paths";
import { Position } from "./position";

interface Who {
  eventId: number;
  id: number;
}

const pins = new Map<number, Stored>();

/** Each event has its own "me", which stays in the browser. */
function pinOf(eventId: number): Stored {
  const pin = pins.get(eventId) ?? stored(`me-in-event-${eventId}`);
  pins.set(eventId, pin);
  return pin;
}

interface PlaceProps {
  /** It changes when the page refreshes. */
  renderedAt: number;
  /** Shown while nobody is pinned. */
  children?: ReactNode;
}

interface PinnedPlaceProps extends PlaceProps {
  eventId: number;
  /** The page of the event or series in which the place is. */
  contestPath: string;
  unpin(): void;
}

function PinnedPlace(props: PinnedPlaceProps): ReactNode {
  const { eventId, contestPath, renderedAt, unpin, children } = props;
  const id = Number(pinOf(eventId).use());
  const url = id ? `${contestPath}/entrants/${id}/position.json` : null;
  const loaded = useMyData<EntrantPosition>(url, renderedAt);
  if (!id || loaded.state === "gone") return children;
  const position = loaded.state === "ready" ? loaded.data : undefined;
  const path = position?.path ?? entrantPath({ eventId, id });
  const mine = `th .name[href="${path}"]`;
  return (
    <PinnedCard name={position?.name} path={path} unpin={unpin}>
      {loaded.state === "ready" ? (
        <Position {...loaded.data} />
      ) : (
        <p className="h-28 text-muted">{NOT_LOADED[loaded.state]}</p>
      )}
      <style>{`tr:has(${mine}){background:var(--color-accent-soft)}${mine}::after{content:" (you)";font-weight:400}`}</style>
    </PinnedCard>
  );
}

export function MyPlace({ eventId, ...props }: PlaceProps & { eventId: number }): ReactNode {
  const unpin = (): void => pinOf(eventId).set(null);
  return (
    <PinnedPlace
      eventId={eventId}
      contestPath={eventPath({ id: eventId })}
      unpin={unpin}
      {...props}
    />
  );
}

/** A series has no pin of its own: of those in `eventIds`, the last with a row in its table counts. */
export function MySeriesPlace({
  seriesId,
  eventIds,
  renderedAt,
}: Pick<PlaceProps, "renderedAt"> & { seriesId: number; eventIds: number[] }): ReactNode {
  const unpin = (): void => eventIds.forEach((id) => pinOf(id).set(null));
  const shared = { contestPath: `/series/${seriesId}`, renderedAt, unpin };
  return eventIds.reduce<ReactNode>(
    (earlier, eventId) => (
      <PinnedPlace eventId={eventId} {...shared}>
        {earlier}
      </PinnedPlace>
    ),
    null,
  );
}

export function PinMe({ eventId, id, name }: Who & { name: string }): ReactNode {
  const pin = pinOf(eventId);
  return (
    <PinButton
      name={name}
      isMe={Number(pin.use()) === id}
      home={eventPath({ id: eventId })}
      setIsMe={(isMe) => pin.set(isMe ? String(id) : null)}
    />
  );
}

/** Whoever has just signed up is "me", unless this browser has one already. */
export function PinIfFree({ eventId, id }: Who): null {
  const isFree = !pinOf(eventId).use();
  const isReady = useHydrated();
  useEffect(() => {
    if (isReady && isFree) pinOf(eventId).set(String(id));
  }, [eventId, id, isFree, isReady]);
  return null;
}
