import type { Queryable } from "@/db/client";
import { mergeEdit } from "@/lib/core/edits";
import { found, parseGiven } from "@/lib/core/refusal";
import { placementOf } from "./placement";
import { findParticipant } from "./roster";
import { participantSchema, type ParticipantPatch } from "./schema";

/** What the input asks for, given the participant as they are now. */
export async function readPatch(
  db: Queryable,
  id: number,
  rawInput: unknown,
): Promise<ParticipantPatch> {
  const current = found(await findParticipant(db, id), "participant");
  const input = mergeEdit(
    rawInput,
    { ...current, ...placementOf(current) },
    { hardwareId: current.hardware.displayName, teamId: current.team.name },
  );
  const passkey = String(input.passkey ?? "").trim() || undefined;
  return parseGiven(participantSchema, { ...input, passkey });
}
