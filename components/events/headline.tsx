import type { ReactNode } from "react";
import { Countdown } from "@/components/ui/countdown";
import { Time } from "@/components/ui/time";
import { count, formatCompact, formatNumber, truncate } from "@/lib/core/format";
import { TEAM_COLOURS } from "@/lib/core/team-look";
import { elapsedMs, floorTime, MINUTE_MS } from "@/lib/core/time";
import { readUntil, spanOf, stateOf, type SiteEvent } from "@/lib/events/event";
import type { StandingRow } from "@/lib/events/standings";
import { shownName } from "@/lib/events/shown-name";
import {
  amountIn,
  describeDates,
  describeSource,
  entrantNoun,
  EVENT_STATES,
} from "@/lib/events/words";

interface Props {
  event: SiteEvent;
  now: Date;
}

const COLOURS = {
  upcoming: TEAM_COLOURS.indigo,
  running: TEAM_COLOURS.teal,
  provisional: TEAM_COLOURS.grey,
  final: TEAM_COLOURS.gold,
};

/** The next moment that matters, and what it is. */
export function nextMoment(event: SiteEvent, now: Date): { label: string; at: Date } | undefined {
  const moments = [
    { label: "Starts in", at: event.startsAt },
    { label: "Ends in", at: event.endsAt },
    { label: "Late credit counts for", at: new Date(spanOf(event).countsUntil) },
  ];
  return moments.find(({ at }) => at > now);
}

function Bar({ share, thick }: { share: number; thick?: boolean }): ReactNode {
  return (
    <div className={`overflow-hidden rounded-full bg-white/30 ${thick ? "h-2.5" : "h-1"}`}>
      <div
        className="h-full rounded-full bg-white"
        style={{ width: `${Math.min(100, Math.floor(100 * share))}%` }}
      />
    </div>
  );
}

function Goal({ event, goal }: { event: SiteEvent; goal: number }): ReactNode {
  const { points } = event.summary;
  const percent = Math.floor((100 * points) / goal);
  return (
    <div className="space-y-1 text-sm">
      <p className="flex flex-wrap justify-between gap-x-3">
        <span>{`Our goal: ${formatCompact(points)} of ${formatCompact(goal)} ${event.traits.points}`}</span>
        <b>{percent >= 100 ? `Reached: ${formatNumber(percent)}%` : `${percent}%`}</b>
      </p>
      <div role="progressbar" aria-label="The common goal" aria-valuenow={Math.min(100, percent)}>
        <Bar thick share={points / goal} />
      </div>
    </div>
  );
}

function verdictOf(event: SiteEvent, [first, second]: StandingRow[], now: Date): [string, string] {
  const { entrants } = event.summary;
  if (now < event.startsAt)
    return event.entry === "everyone"
      ? ["Everyone is in", "There is no sign-up: whatever you earn for the team counts."]
      : [
          entrants > 0 ? count(entrants, entrantNoun(event)) : "Sign-up is open",
          entrants > 0 ? "in so far" : "Be the first.",
        ];
  const isFinal = event.closedAt !== null;
  if (!first?.points)
    return isFinal
      ? ["No winner", "Nobody scored."]
      : [`No ${event.traits.points} yet`, "The first to score will lead."];
  const [name, score] = [shownName(first.name), amountIn(event, first.points)];
  if (second?.points === first.points)
    return [isFinal ? "A shared win" : "Level at the top", `on ${score}`];
  const margin = second?.points
    ? `, ${formatCompact(first.points - second.points)} ahead of ${truncate(shownName(second.name), 30)}`
    : "";
  return [name, `${isFinal ? "Won" : "Leads"} with ${score}${margin}`];
}

/** What it is, how long it has to run, who leads, and how the goal stands. */
export function EventHeadline({
  event,
  now,
  leaders,
}: Props & { leaders: StandingRow[] }): ReactNode {
  const { name, startsAt, endsAt, goal } = event;
  const [state, next, readAt] = [stateOf(event, now), nextMoment(event, now), readUntil(event)];
  const [who, how] = verdictOf(event, leaders, now);
  return (
    <section className="headline" style={{ backgroundColor: COLOURS[state] }}>
      <div>
        {next && <Countdown {...next} now={now} className="float-right pl-4" />}
        <p className="text-xs font-semibold tracking-wider uppercase">{EVENT_STATES[state]}</p>
        <h1 className="text-lg leading-tight font-bold sm:text-xl">
          <bdi>{name}</bdi>
        </h1>
      </div>
      <p>
        <b className="line-clamp-2 text-2xl leading-tight font-extrabold tracking-tight sm:text-4xl">
          <bdi>{who}</bdi>
        </b>
        <span className="block text-sm sm:text-base">{how}</span>
      </p>
      {goal && <Goal event={event} goal={goal} />}
      <div className="space-y-1.5 text-xs">
        {state === "running" && !goal && (
          <Bar share={elapsedMs(startsAt, now) / elapsedMs(startsAt, endsAt)} />
        )}
        <p>
          {`${describeSource(event, now)} · `}
          {state === "upcoming" ? (
            <>
              starts <Time at={startsAt} />
            </>
          ) : (
            describeDates(event)
          )}
          {state !== "upcoming" && state !== "final" && readAt && (
            <>
              {" "}
              {/* Its very moment would match a secret project with another event on the same team. */}
              · updated <Time at={floorTime(readAt, MINUTE_MS)} />
            </>
          )}
        </p>
      </div>
    </section>
  );
}
