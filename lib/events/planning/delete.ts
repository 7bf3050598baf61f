import { eq, inArray } from "drizzle-orm";
import { claims, entrants } from "@/db/schema/entrants";
import { draws, events } from "@/db/schema/events";
import { Refusal } from "@/lib/core/refusal";
import { requireEvent } from "@/lib/events/event";
import { noteEvents } from "@/lib/events/on-show";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";

/** Its ledger stays, as all ledgers do. What was private goes. */
export async function deleteEvent(app: App, actor: Actor, id: number): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async ({ tx, now, audit }) => {
    const { name } = await requireEvent(tx, id);
    if ((await tx.$count(draws, eq(draws.eventId, id))) > 0)
      throw new Refusal(
        "IN_USE",
        "An event with a prize draw stays, so that the draw can be checked.",
      );
    const ofEvent = eq(entrants.eventId, id);
    await tx
      .delete(claims)
      .where(
        inArray(claims.entrantId, tx.select({ id: entrants.id }).from(entrants).where(ofEvent)),
      );
    await tx.update(entrants).set({ contact: null, questions: null }).where(ofEvent);
    await tx.update(events).set({ deletedAt: now }).where(eq(events.id, id));
    await noteEvents(tx);
    audit({ action: "event.delete", subject: name });
  });
}
