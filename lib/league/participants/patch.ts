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
  rawInput: Record<string, unknown>,
): Promise<ParticipantPatch> {
  const current = found(await findParticipant(db, id), "participant");
  const passkey = String(rawInput.passkey ?? "").trim() || undefined;
  // A passkey is never shown, so the form knows it by its identity. A blank one changes nothing.
  const stored = {
    ...current,
    ...placementOf(current),
    ...(passkey && { passkey: current.identityId }),
  };
  const input = mergeEdit(rawInput, stored, {
    hardwareId: current.hardware.displayName,
    teamId: current.team.name,
    passkey: `the passkey now stored for ${current.foldingName}`,
  });
  const keepsTheirs = input.passkey === current.identityId;
  return parseGiven(participantSchema, { ...input, passkey: keepsTheirs ? undefined : passkey });
}
