import { gt, isNull, or } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { events } from "@/db/schema/events";
import { teams } from "@/db/schema/roster";
import { DAY_MS, elapsedMs, shift } from "@/lib/core/time";
import { readStored, store } from "@/lib/platform/settings/store";
import { listEvents, stateOf, type EventState, type SiteEvent } from "./event";

// A stored flag, since it comes with the settings and so costs a site without events no query.
const KEY = "has-events";
/** How long a league's home page points to a result. */
const RESULT_SHOWN_MS = 7 * DAY_MS;
const URGENCY: EventState[] = ["running", "provisional", "upcoming", "final"];

export async function noteEvents(tx: Queryable): Promise<void> {
  await store(tx, KEY, (await tx.$count(events, isNull(events.deletedAt))) > 0);
}

export async function hasEvents(db: Queryable): Promise<boolean> {
  return (await readStored<boolean>(db, KEY)) ?? false;
}

export type SiteKind = "league" | "events" | "both";

/** What the site runs, for its menu and its home page. */
export async function loadSiteKind(db: Queryable): Promise<SiteKind> {
  if (!(await hasEvents(db))) return "league";
  return (await db.$count(teams, isNull(teams.deletedAt))) > 0 ? "both" : "events";
}

/** What is running first, then what has just ended or is about to start, then the latest results. */
export function byUrgency(all: SiteEvent[], now: Date): SiteEvent[] {
  const rank = (event: SiteEvent): number => URGENCY.indexOf(stateOf(event, now));
  const distance = ({ startsAt, endsAt }: SiteEvent): number =>
    Math.abs(elapsedMs(now, now < startsAt ? startsAt : endsAt));
  return all.toSorted((a, b) => rank(a) - rank(b) || distance(a) - distance(b));
}

/** Those that are open, or have closed in the last week. */
export async function listCurrentEvents(db: Queryable, now: Date): Promise<SiteEvent[]> {
  if (!(await hasEvents(db))) return [];
  const isCurrent = or(isNull(events.closedAt), gt(events.closedAt, shift(now, -RESULT_SHOWN_MS)));
  return byUrgency(await listEvents(db, isCurrent), now);
}

/** For a site without a league: the current ones, or else the last that ended. */
export async function listFeaturedEvents(
  db: Queryable,
  current: SiteEvent[],
): Promise<SiteEvent[]> {
  return current.length > 0 ? current : (await listEvents(db)).slice(0, 1);
}
