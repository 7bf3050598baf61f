import { eq } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { claims, entrants } from "@/db/schema/entrants";
import { events } from "@/db/schema/events";
import { found } from "@/lib/core/refusal";
import { settleEvent } from "@/lib/events/scoring/settle";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { auditSubject, requireEntrant } from "./find";
import type { Named } from "./names";

interface Details {
  at: Date | null;
  contact: string | null;
  group: string | null;
}

/** Private: it holds contacts. */
export interface Claim {
  id: number;
  entrant: Named;
  eventName: string;
  first: Details;
  second: Details;
}

/** The safest first. */
export const CLAIM_ACTIONS = ["keep-first", "use-second"] as const;

export async function listClaims(db: Queryable): Promise<Claim[]> {
  const { id, eventId, name, signedUpAt, contact, group } = entrants;
  const rows = await db
    .select({
      claim: claims,
      entrant: { id, eventId, name },
      signedUpAt,
      contact,
      group,
      eventName: events.name,
      groups: events.groups,
    })
    .from(claims)
    .innerJoin(entrants, eq(id, claims.entrantId))
    .innerJoin(events, eq(events.id, eventId))
    .orderBy(claims.id);
  return rows.map(({ claim, entrant, eventName, groups, ...first }) => ({
    id: claim.id,
    entrant,
    eventName,
    first: {
      at: first.signedUpAt,
      contact: first.contact,
      group: groups[first.group ?? -1] ?? null,
    },
    second: { at: claim.at, contact: claim.contact, group: claim.group },
  }));
}

/** It decides whose contact and group stand. The points are the name's either way. */
export async function settleClaim(
  app: App,
  actor: Actor,
  id: number,
  useSecond: boolean,
): Promise<string> {
  requireAdmin(actor);
  await write(app, actor, async (w) => {
    const claim = found(
      (await w.tx.delete(claims).where(eq(claims.id, id)).returning())[0],
      "claim",
    );
    const entered = await requireEntrant(w.tx, claim.entrantId);
    const { event, entrant } = entered;
    if (useSecond) {
      const place = event.groups.indexOf(claim.group ?? "");
      await w.tx
        .update(entrants)
        .set({ contact: claim.contact, group: place < 0 ? entrant.group : place })
        .where(eq(entrants.id, entrant.id));
      await settleEvent(w, event, ["An entrant was moved to another group."]);
    }
    w.audit({
      action: "claim.decide",
      subject: auditSubject(entered),
      after: { choice: useSecond ? "use-second" : "keep-first" },
    });
  });
  return useSecond ? "The second sign-up now stands." : "The first sign-up stands.";
}
