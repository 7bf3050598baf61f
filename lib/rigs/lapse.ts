import { eq, gt, isNotNull, isNull, lt, or, sql, type SQL } from "drizzle-orm";
import { entrants } from "@/db/schema/entrants";
import { events } from "@/db/schema/events";
import { rigs } from "@/db/schema/rigs";
import { DAY_MS, shift } from "@/lib/core/time";
import { ENTRANT_TOKEN_DAYS } from "./limits";

/** True of an entrant's rig whose token has ended. It is deleted within a day. */
export function hasLapsed(now: Date): SQL {
  const isOver = or(
    isNotNull(events.deletedAt),
    lt(events.closedAt, shift(now, -ENTRANT_TOKEN_DAYS * DAY_MS)),
    sql`(${events.entry} <> 'everyone' and ${isNull(entrants.signedUpAt)})`,
    // Whoever signs a removed name up again may be someone else.
    sql`(${events.entry} = 'sign-up' and ${gt(entrants.signedUpAt, rigs.createdAt)})`,
  );
  return sql`exists (select from ${entrants} join ${events} on ${eq(events.id, entrants.eventId)}
    where ${eq(entrants.id, rigs.entrantId)} and ${isOver})`;
}
