import { count, formatList } from "@/lib/core/format";
import { formatDay, formatTime } from "@/lib/core/format-time";
import { toLocalTime } from "@/lib/core/local-time";
import { shift } from "@/lib/core/time";
import { isSecret, type EventState, type SiteEvent } from "./event";

export const ERASED_NAME = "Deleted account";

export const EVENT_STATES: Record<EventState, string> = {
  upcoming: "Coming up",
  running: "Live",
  provisional: "Provisional result",
  final: "Final result",
};

/** Such as "1,000 points" or "1,000 credit". */
export function amountIn({ traits }: Pick<SiteEvent, "traits">, points: number): string {
  return count(points, traits.point, traits.points);
}

export function entrantNoun({ entry }: SiteEvent): string {
  return entry === "teams" ? "team" : "entrant";
}

/** Where its points come from. The one wording for the public, since it keeps a secret. */
export function describeSource(event: SiteEvent, now: Date): string {
  const { project, of, teams, teamName } = event.source;
  if (isSecret(event, now)) return `A secret ${event.traits.service} project`;
  if (of === "teams") return `${project}, team against team`;
  return `${project}, team ${teamName ?? teams[0]}`;
}

export function describeMinimums(event: SiteEvent): string {
  const { points, units, activeDays } = event.minimums;
  const parts = [
    activeDays && count(activeDays, "active day"),
    points && amountIn(event, points),
    units && count(units, "WU"),
  ];
  return formatList(parts.flatMap((part) => part || []));
}

/** Its first and last day as the organiser announced them, so in their zone. */
function daysAnnounced({ startsAt, endsAt, zone }: SiteEvent): [Date, Date] {
  const onTheWall = (time: Date): Date => new Date(`${toLocalTime(time, zone)}Z`);
  return [onTheWall(startsAt), onTheWall(shift(endsAt, -1))];
}

/** The one date that a badge has room for. */
export function describeNextDate(event: SiteEvent, now: Date): string {
  const [start, end] = daysAnnounced(event);
  if (now < event.startsAt) return `From ${formatDay(start)}`;
  return `${now < event.endsAt ? "Until" : "Ended"} ${formatDay(end)}`;
}

export function describeDates(event: SiteEvent): string {
  const [start, end] = daysAnnounced(event);
  const [first, last] = [formatDay(start), formatDay(end)];
  if (first === last) return first;
  return `${first.slice(-4) === last.slice(-4) ? formatTime(start, "day-month") : first} – ${last}`;
}
