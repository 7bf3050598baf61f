import { eq } from "drizzle-orm";
import { personalHooks } from "@/db/schema/jobs";
import { identities } from "@/db/schema/ledger";
import { rigs } from "@/db/schema/rigs";
import { memberships, participants } from "@/db/schema/roster";
import { only } from "@/lib/core/collections";
import { found, parseInput } from "@/lib/core/refusal";
import { changeLeague } from "@/lib/league/labels";
import { forgetRequestsOf } from "@/lib/league/requests/store";
import { observeForChange, recordObservations, type Observation } from "@/lib/ledger/readings";
import { rescore } from "@/lib/ledger/save-counters";
import { dropIdentity, endStint } from "@/lib/ledger/stints";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, type Write } from "@/lib/platform/write";
import { personIsWaiting } from "@/lib/sources/patience";
import { addParticipant, prepareJoin } from "./join";
import { auditView, findParticipant, type RosterEntry } from "./roster";
import { participantSchema } from "./schema";
import { departureOf, recordTransfer } from "./transfers";

/** `asOf` is for an approved request that is applied late. */
export async function removeParticipant(
  w: Write,
  id: number,
  observations: Observation[],
  asOf?: Date,
): Promise<void> {
  const before = found(await findParticipant(w.tx, id), "participant");
  await recordObservations(w, observations);
  const at = await endStint(w, before.stintId, asOf);
  const { digest } = only(
    await w.tx.select().from(identities).where(eq(identities.id, before.identityId)),
  );
  await recordTransfer(w, "retirement", [{ ...departureOf(before), digest }]);
  await dropIdentity(w, before.identityId, at);
  if (asOf) await rescore(w, [before.identityId], at, "change");
  await w.tx.update(memberships).set({ leftAt: at }).where(eq(memberships.id, before.membershipId));
  await w.tx.update(participants).set({ deletedAt: at }).where(eq(participants.id, id));
  await forgetRequestsOf(w, id);
  await w.tx.delete(rigs).where(eq(rigs.participantId, id));
  await w.tx.delete(personalHooks).where(eq(personalHooks.participantId, id));
  w.audit({ action: "participant.retire", subject: before.displayName, before: auditView(before) });
}

/** This month's score stays with the team, and the passkey is erased. */
export async function retireParticipant(app: App, actor: Actor, id: number): Promise<RosterEntry> {
  requireAdmin(actor);
  const participant = found(await findParticipant(app.db, id), "participant");
  const observations = await observeForChange(app, [participant.identityId], personIsWaiting());
  await changeLeague(app, actor, (w) => removeParticipant(w, id, observations));
  return participant;
}

/** Retires one participant and gives their slot to a newcomer, or does neither. */
export async function replaceParticipant(
  app: App,
  actor: Actor,
  id: number,
  rawInput: Record<string, unknown>,
): Promise<RosterEntry> {
  requireAdmin(actor);
  const { identityId, team, categoryKey } = found(await findParticipant(app.db, id), "participant");
  const newcomer = parseInput(participantSchema, { ...rawInput, teamId: team.id, categoryKey });
  const patience = personIsWaiting();
  const totals = await prepareJoin(app, newcomer, patience, [id]);
  const observations = await observeForChange(app, [identityId], patience);
  return changeLeague(app, actor, async (w) => {
    await removeParticipant(w, id, observations);
    return addParticipant(w, newcomer, totals);
  });
}
