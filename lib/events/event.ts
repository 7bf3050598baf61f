import { and, desc, eq, isNull, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { events } from "@/db/schema/events";
import { sources } from "@/db/schema/sources";
import { found } from "@/lib/core/refusal";
import { HOUR_MS } from "@/lib/core/time";
import type { Lead } from "@/lib/scoring/events/news";
import type { Span } from "@/lib/scoring/events/span";
import type { Terms } from "@/lib/scoring/events/tally";
import { TRAITS, type Traits } from "@/lib/sources/lists/traits";
import type { MonthState } from "@/lib/standings/status";

export type Source = typeof sources.$inferSelect;

export interface Headcount {
  entrants: number;
  /** Those with points. */
  scoring: number;
  qualified: number;
  points: number;
  units: number;
}

export interface Summary extends Headcount {
  groups: Headcount[];
  /** How many have each tier as their highest. */
  tiers: number[];
  /** Entrants with a question for the organiser. */
  doubted: number;
  leads: Lead[];
  /** When each quarter of the goal was reached. */
  goalMarks: number[];
}

export const NOBODY: Headcount = { entrants: 0, scoring: 0, qualified: 0, points: 0, units: 0 };
export const NO_SUMMARY: Summary = {
  ...NOBODY,
  groups: [],
  tiers: [],
  doubted: 0,
  leads: [],
  goalMarks: [],
};

export interface SiteEvent extends Omit<typeof events.$inferSelect, "summary"> {
  summary: Summary;
  source: Source;
  traits: Traits;
}

export type EventState = MonthState;

function toEvent({
  events: event,
  sources: source,
}: {
  events: typeof events.$inferSelect;
  sources: Source;
}): SiteEvent {
  return { ...event, summary: event.summary as Summary, source, traits: TRAITS[source.kind] };
}

function selectEvents(db: Queryable, filter?: SQL) {
  return db
    .select()
    .from(events)
    .innerJoin(sources, eq(sources.id, events.sourceId))
    .where(and(isNull(events.deletedAt), filter));
}

/** The latest to end first. */
export async function listEvents(db: Queryable, filter?: SQL): Promise<SiteEvent[]> {
  return (await selectEvents(db, filter).orderBy(desc(events.endsAt), desc(events.id))).map(
    toEvent,
  );
}

const openEvents = reusable((db) => selectEvents(db, isNull(events.closedAt)).orderBy(events.id));

export async function listOpenEvents(db: Queryable): Promise<SiteEvent[]> {
  return (await openEvents(db).execute()).map(toEvent);
}

const eventById = reusable((db) => selectEvents(db, eq(events.id, sql.placeholder("id"))));

export async function findEvent(db: Queryable, id: number): Promise<SiteEvent | undefined> {
  return (await eventById(db).execute({ id })).map(toEvent)[0];
}

export async function requireEvent(db: Queryable, id: number): Promise<SiteEvent> {
  return found(await findEvent(db, id), "event");
}

export function spanOf({
  startsAt,
  endsAt,
  lateHours,
}: Pick<SiteEvent, "startsAt" | "endsAt" | "lateHours">): Span {
  const end = endsAt.getTime();
  return { startsAt: startsAt.getTime(), endsAt: end, countsUntil: end + lateHours * HOUR_MS };
}

export function termsOf(event: SiteEvent): Terms {
  const { minimums, traits, unreadDays } = event;
  return { span: spanOf(event), minimums, hasUnits: traits.hasUnits, unread: unreadDays };
}

export function stateOf({ startsAt, endsAt, closedAt }: SiteEvent, now: Date): EventState {
  if (closedAt) return "final";
  return now < startsAt ? "upcoming" : now < endsAt ? "running" : "provisional";
}

/** The newest reading that counts for it. A closed event takes no more. */
export function readUntil({ closedAt, scoredUntil, source }: SiteEvent): Date | null {
  return closedAt ? scoredUntil : source.readAt;
}

export function isSecret({ secretUntil }: SiteEvent, now: Date): boolean {
  return secretUntil !== null && now < secretUntil;
}

export function hasMinimums({ minimums }: SiteEvent): boolean {
  return Object.keys(minimums).length > 0;
}

export function takesSignUps({ entry, endsAt }: SiteEvent, now: Date): boolean {
  return entry === "sign-up" && now < endsAt;
}
