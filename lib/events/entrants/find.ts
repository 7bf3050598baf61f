import { and, eq, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import { found } from "@/lib/core/refusal";
import { findEvent, type SiteEvent } from "@/lib/events/event";
import { shownName } from "@/lib/events/shown-name";

export type Entrant = typeof entrants.$inferSelect;

export interface Entered {
  event: SiteEvent;
  entrant: Entrant;
}

export const isListedIn = (eventId: number): SQL | undefined =>
  and(eq(entrants.eventId, eventId), entrants.isListed);

export async function findEntrant(db: Queryable, id: number): Promise<Entered | undefined> {
  const [entrant] = await db.select().from(entrants).where(eq(entrants.id, id));
  const event = entrant && (await findEvent(db, entrant.eventId));
  return entrant && event && { event, entrant };
}

export async function requireEntrant(db: Queryable, id: number): Promise<Entered> {
  return found(await findEntrant(db, id), "entrant");
}

/** The public have no business with a sign-up that was removed. */
export function isPublic({ event, entrant }: Entered): boolean {
  return event.entry === "everyone" || Boolean(entrant.signedUpAt);
}

export async function findPublicEntrant(
  db: Queryable,
  eventId: number,
  id: number,
): Promise<Entered | undefined> {
  const entered = await findEntrant(db, id);
  return entered?.event.id === eventId && isPublic(entered) ? entered : undefined;
}

/** For the audit trail, which cannot forget a name. So it gets the id where there is one. */
export function auditSubject({ event, entrant: { key } }: Entered): string {
  return `${event.name}: ${event.traits.hasIds || event.entry === "teams" ? `ID ${key}` : shownName(key)}`;
}
