"use client";

import { useRouter } from "next/navigation";
import { useEffect, type ReactNode } from "react";
import { useMyData } from "@/components/me/store";
import { stored, type Stored } from "@/components/ui/stored";
import { useHydrated } from "@/components/ui/time";
import type { EntrantPosition } from "@/lib/events/entrants/position";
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

/** The pinned reader, or else `children`. `renderedAt` changes when the page refreshes. */
export function MyPlace({
  eventId,
  renderedAt,
  children,
}: {
  eventId: number;
  renderedAt: number;
  children?: ReactNode;
}): ReactNode {
  const id = Number(pinOf(eventId).use());
  const path = `/events/${eventId}/entrants/${id}`;
  const loaded = useMyData<EntrantPosition>(id ? `${path}/position.json` : null, renderedAt);
  if (!id || loaded.state === "gone") return children;
  const mine = `th .name[href="${path}"]`;
  return (
    <section aria-label="Me" className="card space-y-2 border-accent px-4 py-3 text-sm sm:px-5">
      <div className="flex items-center justify-between gap-3">
        <a href={path} className="name truncate text-base">
          {loaded.state === "ready" ? loaded.data.name : "Me"}
        </a>
        <button
          type="button"
          className="link -my-1 shrink-0 py-1 text-xs"
          onClick={() => pinOf(eventId).set(null)}
        >
          Not me
        </button>
      </div>
      {loaded.state === "ready" ? (
        <Position {...loaded.data} />
      ) : (
        <p className="h-28 text-muted">
          {loaded.state === "waiting" ? "Finding your place…" : "Your place could not be loaded."}
        </p>
      )}
      <style>{`tr:has(${mine}){background:var(--color-accent-soft)}${mine}::after{content:" (you)";font-weight:400}`}</style>
    </section>
  );
}

/** Pins an entrant, and shows the event's page, where the pin is. */
export function PinMe({ eventId, id, name }: Who & { name: string }): ReactNode {
  const isMe = Number(pinOf(eventId).use()) === id;
  const router = useRouter();
  if (!useHydrated()) return null;
  const words = isMe ? "Not me" : "This is me";
  function toggle(): void {
    pinOf(eventId).set(isMe ? null : String(id));
    if (!isMe) router.push(`/events/${eventId}`);
  }
  return (
    <button
      type="button"
      className="button shrink-0 px-3 whitespace-nowrap"
      aria-label={`${words}: ${name}`}
      onClick={toggle}
    >
      {words}
    </button>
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
