import { eq } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { memberships, participants } from "@/db/schema/roster";
import { only } from "@/lib/core/collections";
import { checkbox } from "@/lib/core/fields";
import { fieldRefusal, found, Refusal } from "@/lib/core/refusal";
import { findHardware } from "@/lib/league/hardware/queries";
import { changeLeague } from "@/lib/league/labels";
import {
  catchUp,
  observeForChange,
  recordObservations,
  type Observation,
  type Prelude,
} from "@/lib/ledger/readings";
import { rescore } from "@/lib/ledger/save-counters";
import { dropIdentity, endStint, startStint, takeUpIdentities, termsOf } from "@/lib/ledger/stints";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, type Write } from "@/lib/platform/write";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Credentials, Patience, StartingReply } from "@/lib/sources/types";
import { requireClosingReading } from "./closing-reading";
import { checkCredentials, readStartingTotals, revealPasskeys } from "./credentials";
import { readPatch } from "./patch";
import { checkPlacement, placementOf, setCaptaincy } from "./placement";
import { publicText } from "./public-text";
import { auditView, findParticipant, type RosterEntry } from "./roster";
import type { ParticipantPatch, Placement } from "./schema";
import { departureOf, recordTransfer } from "./transfers";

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
  startingTotals?: StartingReply;
  /** For an approved change that is applied late: when it takes effect. */
  asOf?: Date;
  /** The new name + passkey's readings up to then. */
  prelude?: Prelude;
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

/** Takes the readings that an edit needs. Only a change of name or passkey cannot do without. */
export async function prepareEdit(
  app: App,
  id: number,
  patch: ParticipantPatch,
  patience: Patience,
  {
    vacating = [],
    withoutLastReading = false,
  }: { vacating?: number[]; withoutLastReading?: boolean } = {},
): Promise<PreparedEdit> {
  const { before, credentials, endsStint } = await planEdit(app, app.db, id, patch, vacating);
  const [observations, startingTotals] = await Promise.all([
    endsStint ? observeForChange(app, [before.identityId], patience) : [],
    credentials && readStartingTotals(app, credentials, patience),
  ]);
  if (credentials && !withoutLastReading) await requireClosingReading(app, observations);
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
  const at = await endStint(w, before.stintId, edit.asOf);
  let { membershipId, identityId } = before;
  if (placement.teamId !== before.team.id) {
    await w.tx.update(memberships).set({ leftAt: at }).where(eq(memberships.id, membershipId));
    membershipId = await startMembership(w, before.id, placement.teamId, at);
  }
  if (credentials) {
    if (!edit.startingTotals || edit.identityId !== identityId)
      throw new Refusal(
        "CONFLICT",
        "Someone else changed this name or passkey just now. Check it and try again.",
      );
    await dropIdentity(w, identityId, at);
    const start = edit.prelude?.start ?? { ...edit.startingTotals, at };
    const next = { ...credentials, participantId: before.id, totals: start };
    identityId = (await takeUpIdentities(w, [next], () => next, start.at))(next);
  }
  const hardware = found(await findHardware(w.tx, placement.hardwareId), "hardware");
  await startStint(
    w,
    { membershipId, identityId, categoryKey: placement.categoryKey, ...termsOf(hardware) },
    at,
  );
  if (edit.asOf) await rescore(w, [before.identityId], at, "change");
  if (credentials && edit.prelude) await catchUp(w, identityId, edit.prelude);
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
  const passkey = (await revealPasskeys(w.app, [id], w.tx)).get(id);
  const membershipId = plan.endsStint ? await replaceStint(w, plan, edit) : before.membershipId;
  if (patch.captain !== undefined)
    await setCaptaincy(w, membershipId, plan.placement.teamId, patch.captain);

  await w.tx
    .update(participants)
    .set(publicText({ ...before, ...patch }, [passkey, patch.passkey]))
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
  const withoutLastReading = checkbox.parse(rawInput.withoutLastReading);
  const expected = await readPatch(app.db, id, rawInput);
  const edit = await prepareEdit(app, id, expected, personIsWaiting(), { withoutLastReading });
  return changeLeague(app, actor, async (w) => {
    // Again, since the readings took a while.
    const patch = await readPatch(w.tx, id, rawInput);
    const plan = await planEdit(app, w.tx, id, patch);
    if (plan.placement.teamId !== plan.before.team.id)
      await recordTransfer(w, "move", [departureOf(plan.before)]);
    return applyEdit(w, { ...edit, patch }, plan);
  });
}
