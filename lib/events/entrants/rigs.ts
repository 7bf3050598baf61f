import { and, eq, isNotNull, not } from "drizzle-orm";
import { rigs } from "@/db/schema/rigs";
import { found, parseInput, Refusal } from "@/lib/core/refusal";
import { isSecret } from "@/lib/events/event";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { hasLapsed } from "@/lib/rigs/lapse";
import { loadPanels, publicPanel, type PrivatePanel, type RigPanel } from "@/lib/rigs/panel";
import { addRig, rigSchema } from "@/lib/rigs/tokens";
import { auditSubject, findPublicEntrant, requireEntrant, type Entered } from "./find";

// An entrant cannot sign in, so the organiser makes their tokens and passes them on. The audit
// trail gets no rig's name, which may well be that of an account that is deleted later.

/** Returns the token, this once. */
export async function giveRigToken(
  app: App,
  actor: Actor,
  entrantId: number,
  rawInput: unknown,
): Promise<string> {
  requireAdmin(actor);
  const input = parseInput(rigSchema, rawInput);
  return write(app, actor, async (w) => {
    const { event } = await requireEntrant(w.tx, entrantId);
    const entered = found(await findPublicEntrant(w.tx, event.id, entrantId), "entrant");
    if (event.closedAt)
      throw new Refusal("CONFLICT", "This event has closed, so it takes no more rigs.");
    await w.tx.delete(rigs).where(and(eq(rigs.entrantId, entrantId), hasLapsed(w.now)));
    const token = await addRig(w, { entrantId }, input);
    w.audit({
      action: "rig.create",
      subject: auditSubject(entered),
      after: { isPublic: input.isPublic },
    });
    return token;
  });
}

/** Also deletes everything that the rig reported. */
export async function revokeRigToken(app: App, actor: Actor, id: number): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async ({ tx, audit }) => {
    const [rig] = await tx
      .delete(rigs)
      .where(and(eq(rigs.id, id), isNotNull(rigs.entrantId)))
      .returning();
    const entered = await requireEntrant(tx, found(rig?.entrantId ?? undefined, "rig"));
    audit({ action: "rig.revoke", subject: auditSubject(entered) });
  });
}

/** For the organiser. */
export async function listEntrantRigs(app: App, entrantId: number): Promise<PrivatePanel[]> {
  const now = app.clock();
  const rows = await app.db
    .select()
    .from(rigs)
    .where(and(eq(rigs.entrantId, entrantId), not(hasLapsed(now))))
    .orderBy(rigs.id);
  return rows.length === 0 ? [] : (await loadPanels(app, rows, now)).map(([, panel]) => panel);
}

/** None while the project is secret, since a rig's tasks name it. */
export async function listPublicEntrantRigs(
  app: App,
  { event, entrant }: Entered,
): Promise<RigPanel[]> {
  if (isSecret(event, app.clock())) return [];
  const panels = await listEntrantRigs(app, entrant.id);
  return panels.filter(({ isPublic, lastSeenAt }) => isPublic && lastSeenAt).map(publicPanel);
}
