import { only } from "@/lib/core/collections";
import { found, parseInput } from "@/lib/core/refusal";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write, type Write } from "@/lib/platform/write";
import type { Totals } from "@/lib/scoring/totals";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Patience } from "@/lib/sources/types";
import { checkCredentials, readStartingTotals } from "./credentials";
import { enrol } from "./enrol";
import { checkPlacement } from "./placement";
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

export async function addParticipant(
  w: Write,
  input: ParticipantInput,
  totals: Totals,
): Promise<RosterEntry> {
  await checkCredentials(w.app, w.tx, input);
  const hardware = await checkPlacement(w.tx, input);
  const id = only(await enrol(w, [{ ...input, hardware, totals }]));
  const participant = found(await findParticipant(w.tx, id), "participant");
  w.audit({
    action: "participant.create",
    subject: input.displayName,
    after: auditView(participant),
  });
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
