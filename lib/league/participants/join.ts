import { memberships, participants } from "@/db/schema/roster";
import { only } from "@/lib/core/collections";
import { found, parseInput } from "@/lib/core/refusal";
import { startStint, takeUpIdentity } from "@/lib/ledger/stints";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write, type Write } from "@/lib/platform/write";
import type { Totals } from "@/lib/scoring/totals";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Patience } from "@/lib/sources/types";
import { checkCredentials, readStartingTotals } from "./credentials";
import { checkPlacement, setCaptaincy } from "./placement";
import { auditView, findParticipant, type RosterEntry } from "./roster";
import { participantSchema, type ParticipantInput } from "./schema";

/** Checks a newcomer, so that a mistake costs no upstream call, then takes their first reading. */
export async function prepareJoin(
  app: App,
  input: ParticipantInput,
  patience: Patience,
  vacating: number[] = [],
): Promise<Totals> {
  await checkCredentials(app, app.db, input);
  await checkPlacement(app.db, input, vacating);
  return readStartingTotals(app, input, patience);
}

export async function startMembership(
  { tx }: Write,
  participantId: number,
  teamId: number,
  joinedAt: Date,
): Promise<number> {
  return only(await tx.insert(memberships).values({ participantId, teamId, joinedAt }).returning())
    .id;
}

export async function addParticipant(
  w: Write,
  input: ParticipantInput,
  totals: Totals,
): Promise<RosterEntry> {
  const { tx, now } = w;
  await checkCredentials(w.app, tx, input);
  const { multiplier } = await checkPlacement(tx, input);
  const { displayName, profileLink, liveStatsLink, teamId, hardwareId, categoryKey } = input;
  const { id } = only(
    await tx.insert(participants).values({ displayName, profileLink, liveStatsLink }).returning(),
  );
  const membershipId = await startMembership(w, id, teamId, now);
  const identityId = await takeUpIdentity(w, id, input, totals, now);
  await startStint(w, { membershipId, identityId, hardwareId, categoryKey, multiplier }, now);
  if (input.captain) await setCaptaincy(w, membershipId, teamId, true);
  const participant = found(await findParticipant(tx, id), "participant");
  w.audit({ action: "participant.create", subject: displayName, after: auditView(participant) });
  return participant;
}

export async function createParticipant(
  app: App,
  actor: Actor,
  rawInput: unknown,
): Promise<RosterEntry> {
  requireAdmin(actor);
  const input = parseInput(participantSchema, rawInput);
  const totals = await prepareJoin(app, input, personIsWaiting());
  return write(app, actor, (w) => addParticipant(w, input, totals));
}
