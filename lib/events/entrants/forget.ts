import { and, inArray, isNotNull, lt } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { claims, entrants } from "@/db/schema/entrants";
import { events } from "@/db/schema/events";
import { DAY_MS, shift } from "@/lib/core/time";

/** Long enough to hand out the prizes. */
const CONTACT_KEPT_DAYS = 180;

export async function forgetOldContacts(db: Queryable, now: Date): Promise<void> {
  const longOver = db
    .select({ id: events.id })
    .from(events)
    .where(lt(events.closedAt, shift(now, -CONTACT_KEPT_DAYS * DAY_MS)));
  const isOld = inArray(entrants.eventId, longOver);
  await db
    .delete(claims)
    .where(inArray(claims.entrantId, db.select({ id: entrants.id }).from(entrants).where(isOld)));
  await db
    .update(entrants)
    .set({ contact: null })
    .where(and(isOld, isNotNull(entrants.contact)));
}
