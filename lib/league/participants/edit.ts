import { eq } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { memberships, participants } from "@/db/schema/roster";
import { only } from "@/lib/core/collections";
import { fieldRefusal, found, parseGiven, Refusal } from "@/lib/core/refusal";
import { findHardware } from "@/lib/league/hardware/queries";
import {
  observeForChange,
  openIdentities,
  recordObservations,
  type Observation,
} from "@/lib/ledger/readings";
import { dropIdentity, endStint, startStint, takeUpIdentities } from "@/lib/ledger/stints";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write, type Write } from "@/lib/platform/write";
import type { Totals } from "@/lib/scoring/totals";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Credentials, Patience } from "@/lib/sources/types";
import { checkCredentials, readStartingTotals, revealPasskeys } from "./credentials";
import { checkPlacement, placementOf, setCaptaincy } from "./placement";
import { auditView, findParticipant, type RosterEntry } from "./roster";
import { participantSchema, type ParticipantPatch, type Placement } from "./schema";

interface EditPlan {
  before: RosterEntry;
  placement: Placement;
  /** Set when the name or passkey changes. */
  credentials?: Credentials;
  endsStint: boolean;
}

export interface PreparedEdit {
  id: number;
  patch: ParticipantPatch;
  /** Others who leave their slots in the same transaction. */
  vacating: number[];
  identityId: number;
  observations: Observation[];
  startingTotals?: Totals;
}

/** Works out what a patch changes, and refuses one that breaks a rule. */
export async function planEdit(
  app: App,
  db: Queryable,
  id: number,
  patch: ParticipantPatch,
  vacating: number[] = [],
): Promise<EditPlan> {
  const before = found(await findParticipant(db, id), "participant");
  const passkey = (await revealPasskeys(app, [id], db)).get(id);
  const wanted = {
    foldingName: patch.foldingName ?? before.foldingName,
    passkey: patch.passkey ?? passkey,
  };
  let credentials: Credentials | undefined;
  if (wanted.foldingName !== before.foldingName || wanted.passkey !== passkey) {
    if (!wanted.passkey)
      throw fieldRefusal("INVALID", "passkey", "No passkey is stored, so enter one.");
    credentials = { foldingName: wanted.foldingName, passkey: wanted.passkey };
    await checkCredentials(app, db, credentials, before);
  }

  const current = placementOf(before);
  const placement = {
    teamId: patch.teamId ?? current.teamId,
    categoryKey: patch.categoryKey ?? current.categoryKey,
    hardwareId: patch.hardwareId ?? current.hardwareId,
  };
  const placedAnew = (Object.keys(placement) as (keyof Placement)[]).some(
    (key) => placement[key] !== current[key],
  );
  if (placedAnew) await checkPlacement(db, placement, [id, ...vacating]);
  return { before, placement, credentials, endsStint: placedAnew || credentials !== undefined };
}

/** The old name + passkey is never read again, so a bad last reading would lose points for good. */
async function requireClosingReading(app: App, [closing]: Observation[]): Promise<void> {
  if (!closing) return;
  const refuse = (cause: string): Refusal =>
    new Refusal(
      "UPSTREAM_FAILED",
      `The old name and passkey could not be read, so its last points would be lost. ${cause} Nothing was changed.`,
    );
  if (!closing.lookup.ok) throw refuse(closing.lookup.failure.message);
  const [identity] = await openIdentities(app, [closing.identityId]);
  // A total that a poll has already found below the mark may stay there, and must not block for ever.
  if (identity && !identity.belowMarkSince && closing.lookup.value.points < identity.markPoints) {
    throw refuse("Folding@home reports fewer points than before.");
  }
}

/** Takes the readings that an edit needs. Only a change of name or passkey cannot do without. */
export async function prepareEdit(
  app: App,
  id: number,
  patch: ParticipantPatch,
  patience: Patience,
  vacating: number[] = [],
): Promise<PreparedEdit> {
  const { before, credentials, endsStint } = await planEdit(app, app.db, id, patch, vacating);
  const [observations, startingTotals] = await Promise.all([
    endsStint ? observeForChange(app, [before.identityId], patience) : [],
    credentials && readStartingTotals(app, credentials, patience),
  ]);
  if (credentials) await requireClosingReading(app, observations);
  return { id, patch, vacating, identityId: before.identityId, observations, startingTotals };
}

async function startMembership(
  { tx }: Write,
  participantId: number,
  teamId: number,
  joinedAt: Date,
): Promise<number> {
  return only(await tx.insert(memberships).values({ participantId, teamId, joinedAt }).returning())
    .id;
}

async function replaceStint(
  w: Write,
  { before, placement, credentials }: EditPlan,
  edit: PreparedEdit,
): Promise<number> {
  await recordObservations(w, edit.observations);
  const at = await endStint(w, before.stintId);
  let { membershipId, identityId } = before;
  if (placement.teamId !== before.team.id) {
    await w.tx.update(memberships).set({ leftAt: at }).where(eq(memberships.id, membershipId));
    membershipId = await startMembership(w, before.id, placement.teamId, at);
  }
  if (credentials) {
    if (!edit.startingTotals || edit.identityId !== identityId) {
      throw new Refusal(
        "CONFLICT",
        "Someone else changed this name or passkey just now. Check it and try again.",
      );
    }
    await dropIdentity(w, identityId, at);
    const next = { ...credentials, participantId: before.id, totals: edit.startingTotals };
    identityId = (await takeUpIdentities(w, [next], () => next, at))(next);
  }
  const { id: hardwareId, multiplier } = found(
    await findHardware(w.tx, placement.hardwareId),
    "hardware",
  );
  await startStint(
    w,
    { membershipId, identityId, hardwareId, categoryKey: placement.categoryKey, multiplier },
    at,
  );
  return membershipId;
}

/** Checks again under the lock. `plan` is for a caller that had to check before other writes. */
export async function applyEdit(
  w: Write,
  edit: PreparedEdit,
  plan?: EditPlan,
): Promise<RosterEntry> {
  const { id, patch } = edit;
  plan ??= await planEdit(w.app, w.tx, id, patch, edit.vacating);
  const { before } = plan;
  const membershipId = plan.endsStint ? await replaceStint(w, plan, edit) : before.membershipId;
  if (patch.captain !== undefined)
    await setCaptaincy(w, membershipId, plan.placement.teamId, patch.captain);
  const { displayName, profileLink, liveStatsLink } = { ...before, ...patch };
  await w.tx
    .update(participants)
    .set({ displayName, profileLink, liveStatsLink })
    .where(eq(participants.id, id));

  const after = found(await findParticipant(w.tx, id), "participant");
  w.audit({
    action: after.team.id === before.team.id ? "participant.update" : "participant.move",
    subject: after.displayName,
    before: auditView(before),
    after: { ...auditView(after), ...(plan.credentials && { credentials: "changed" }) },
  });
  return after;
}

/** Changes the fields given. A blank passkey keeps the stored one. */
export async function updateParticipant(
  app: App,
  actor: Actor,
  id: number,
  rawInput: Record<string, unknown>,
): Promise<RosterEntry> {
  requireAdmin(actor);
  const passkey = String(rawInput.passkey ?? "").trim() || undefined;
  const patch = parseGiven(participantSchema, { ...rawInput, passkey });
  const edit = await prepareEdit(app, id, patch, personIsWaiting());
  return write(app, actor, (w) => applyEdit(w, edit));
}
