import { only } from "@/lib/core/collections";
import { found, parseInput } from "@/lib/core/refusal";
import { changeLeague } from "@/lib/league/labels";
import { catchUp, type Prelude } from "@/lib/ledger/readings";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, type Write } from "@/lib/platform/write";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Patience, StartingReply } from "@/lib/sources/types";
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
): Promise<StartingReply> {
  await checkCredentials(app, app.db, input);
  await checkPlacement(app.db, input, vacating);
  return readStartingTotals(app, input, patience);
}

export async function addParticipant(
  w: Write,
  input: ParticipantInput,
  totals: StartingReply,
  prelude?: Prelude,
): Promise<RosterEntry> {
  await checkCredentials(w.app, w.tx, input);
  const hardware = await checkPlacement(w.tx, input);
  const id = only(
    await enrol(
      w,
      [{ ...input, hardware, totals: prelude?.start ?? totals }],
      prelude?.asOf,
      prelude?.start.at,
    ),
  );
  const participant = found(await findParticipant(w.tx, id), "participant");
  if (prelude) await catchUp(w, participant.identityId, prelude);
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
  return changeLeague(app, actor, (w) => addParticipant(w, input, totals));
}
