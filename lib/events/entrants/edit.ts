import { eq } from "drizzle-orm";
import { z } from "zod";
import { claims, entrants } from "@/db/schema/entrants";
import { mergeEdit } from "@/lib/core/edits";
import { optional, requiredText } from "@/lib/core/fields";
import { parseInput, Refusal } from "@/lib/core/refusal";
import { eraseNames, isStillRead } from "@/lib/events/reading/names";
import { scoreEntrants } from "@/lib/events/scoring/score";
import { settleEvent } from "@/lib/events/scoring/settle";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { auditSubject, requireEntrant } from "./find";
import { MAX_CONTACT_LENGTH } from "./sign-up";

export async function updateEntrant(
  app: App,
  actor: Actor,
  id: number,
  input: unknown,
): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async (w) => {
    const entered = await requireEntrant(w.tx, id);
    const { event, entrant } = entered;
    const stored = { contact: entrant.contact, group: event.groups[entrant.group ?? -1] ?? null };
    const schema = z.object({
      contact: optional(requiredText("Contact", MAX_CONTACT_LENGTH)),
      group: optional(
        z
          .string()
          .refine((name) => event.groups.includes(name), "Choose one of the event’s groups."),
      ),
    });
    const { contact, group } = parseInput(schema, { ...stored, ...mergeEdit(input, stored) });
    await w.tx
      .update(entrants)
      .set({ contact, group: group === null ? null : event.groups.indexOf(group) })
      .where(eq(entrants.id, id));
    await settleEvent(w, event, ["An entrant was moved to another group."]);
    w.audit({
      action: "entrant.update",
      subject: auditSubject(entered),
      before: { group: stored.group },
      after: { group },
    });
  });
}

/** For a mistake or spam. After the end, someone with points leaves only by a public disqualification. */
export async function removeEntrant(app: App, actor: Actor, id: number): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async (w) => {
    const entered = await requireEntrant(w.tx, id);
    const { event, entrant } = entered;
    if (event.entry !== "sign-up" || (entrant.points > 0 && w.now >= event.endsAt))
      throw new Refusal("CONFLICT", "This entrant can only be disqualified, with a public reason.");
    await w.tx.delete(claims).where(eq(claims.entrantId, id));
    await w.tx
      .update(entrants)
      .set({ signedUpAt: null, contact: null, group: null })
      .where(eq(entrants.id, id));
    await scoreEntrants(w.tx, event, [id], "change");
    await settleEvent(w, event, ["A sign-up without a score was removed."]);
    w.audit({ action: "entrant.delete", subject: auditSubject(entered) });
  });
}

/** For an account that was deleted when its project was no longer being read. */
export async function eraseEntrantName(app: App, actor: Actor, id: number): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async ({ tx, now, audit }) => {
    const entered = await requireEntrant(tx, id);
    const { event, entrant } = entered;
    if (!event.traits.hasIds)
      throw new Refusal(
        "CONFLICT",
        "A Folding name is all that an entrant is known by, so it cannot be erased.",
      );
    if (event.entry === "teams")
      throw new Refusal("CONFLICT", "Only a person’s name can be erased, not a team’s.");
    if (await isStillRead(tx, event.source, entrant.key, now))
      throw new Refusal(
        "CONFLICT",
        "The project still lists this account in the team, so the next reading would bring the name back. Erase it once they have left the team, or its events have closed.",
      );
    await eraseNames(tx, event.source, [entrant.key]);
    audit({ action: "entrant.erase", subject: auditSubject(entered) });
  });
}
