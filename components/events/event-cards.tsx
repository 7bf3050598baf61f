import type { ReactNode } from "react";
import { Tag, type Tone } from "@/components/ui/feedback";
import { count, formatCompact, formatDuration } from "@/lib/core/format";
import { elapsedMs } from "@/lib/core/time";
import { stateOf, takesSignUps, type EventState, type SiteEvent } from "@/lib/events/event";
import { eventPath } from "@/lib/events/paths";
import { describeDates, describeSource, entrantNoun, EVENT_STATES } from "@/lib/events/words";
import { nextMoment } from "./headline";

const TONES: Record<EventState, Tone> = {
  upcoming: "info",
  running: "good",
  provisional: "warn",
  final: "neutral",
};

export function StateTag({ state }: { state: EventState }): ReactNode {
  return <Tag tone={TONES[state]}>{EVENT_STATES[state]}</Tag>;
}

/** With `admin`, they lead to the organiser's pages. */
export function EventCards({
  events,
  now,
  admin,
}: {
  events: SiteEvent[];
  now: Date;
  admin?: boolean;
}): ReactNode {
  return (
    <ul className="grid grid-cols-1 gap-3 empty:hidden md:grid-cols-2 xl:grid-cols-3">
      {events.map((event) => {
        const { entrants, points } = event.summary;
        const next = nextMoment(event, now);
        const facts = [
          next && `${next.label} ${formatDuration(elapsedMs(now, next.at))}`,
          entrants > 0 && count(entrants, entrantNoun(event)),
          points > 0 && `${formatCompact(points)} ${event.traits.points}`,
          takesSignUps(event, now) && "Sign-up is open",
        ];
        return (
          <li
            key={event.id}
            className="card relative space-y-1 px-4 py-3 hover:border-accent sm:px-5"
          >
            <p className="flex items-start justify-between gap-3">
              <a
                href={`${admin ? "/admin" : ""}${eventPath(event)}`}
                className="name after:absolute after:inset-0"
              >
                {event.name}
              </a>
              <StateTag state={stateOf(event, now)} />
            </p>
            <p className="sub">{`${describeDates(event)} · ${describeSource(event, now)}`}</p>
            <p className="text-sm">{facts.filter(Boolean).join(" · ")}</p>
          </li>
        );
      })}
    </ul>
  );
}

/** For the home page: a line for each. */
export function EventLines({ events, now }: { events: SiteEvent[]; now: Date }): ReactNode {
  return events.map((event) => (
    <a
      key={event.id}
      href={eventPath(event)}
      className="card flex items-center gap-3 px-4 py-2 text-sm hover:border-accent sm:px-5"
    >
      <StateTag state={stateOf(event, now)} />
      <b className="min-w-0 truncate">{event.name}</b>
      <span className="grow truncate text-muted max-sm:hidden">{describeDates(event)}</span>
      <span className="more ml-auto">{takesSignUps(event, now) ? "Take part" : "Standings"}</span>
    </a>
  ));
}
