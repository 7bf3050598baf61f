import { z } from "zod";
import { mergeEdit } from "@/lib/core/edits";
import { optional, optionalParagraphs, requiredText } from "@/lib/core/fields";
import { found, parseGiven, parseInput, Refusal } from "@/lib/core/refusal";
import { findHardware } from "@/lib/league/hardware/queries";
import { readStartingTotals, revealPasskeys } from "@/lib/league/participants/credentials";
import { planEdit } from "@/lib/league/participants/edit";
import { prepareJoin } from "@/lib/league/participants/join";
import { publicText, withoutPasskeys } from "@/lib/league/participants/public-text";
import { findParticipant, type RosterEntry } from "@/lib/league/participants/roster";
import { participantSchema } from "@/lib/league/participants/schema";
import { findTeam } from "@/lib/league/teams/queries";
import { credentialsDigest } from "@/lib/ledger/stints";
import { VISITOR, type Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { countAttempt } from "@/lib/platform/rate-limit";
import { loadSettings } from "@/lib/platform/settings/site";
import { requireParticipant, write } from "@/lib/platform/write";
import { personIsWaiting } from "@/lib/sources/patience";
import { checkRoom, fileRequest } from "./file";
import { differingFields, profileOf, type Profile } from "./profile";
import { holdersOf } from "./slots";

export const changeSchema = participantSchema.pick({
  foldingName: true,
  passkey: true,
  liveStatsLink: true,
  hardwareId: true,
});

export function changeDigest(
  app: App,
  participantId: number,
  wanted: Profile,
  passkey: string,
): string {
  const credentials = credentialsDigest(app, { foldingName: wanted.foldingName, passkey });
  return app.vault.digest(
    JSON.stringify([participantId, credentials, wanted.liveStatsLink, wanted.hardware.id]),
  );
}

/** So that a page which was left open asks for nothing old back. */
function changedIn(
  rawInput: Record<string, unknown>,
  { hardware, foldingName, liveStatsLink }: RosterEntry,
): Record<string, unknown> {
  const stored: Record<string, unknown> = { hardwareId: hardware.id, foldingName, liveStatsLink };
  const merged = mergeEdit(rawInput, stored, { hardwareId: hardware.displayName });
  return Object.fromEntries(
    Object.entries(merged).filter(([name, value]) => value !== stored[name]),
  );
}

/** A participant asks for a change to their own entry. A blank passkey keeps the stored one. */
export async function requestChange(
  app: App,
  actor: Actor,
  rawInput: Record<string, unknown>,
  immediate: boolean,
): Promise<number> {
  const participantId = requireParticipant(actor);
  await countAttempt(app, "request", String(participantId));
  const me = found(await findParticipant(app.db, participantId), "participant");
  const patch = parseGiven(changeSchema, {
    ...changedIn(rawInput, me),
    passkey: String(rawInput.passkey ?? "").trim() || undefined,
  });
  const { before, placement, credentials } = await planEdit(app, app.db, participantId, patch);
  const passkey = found((await revealPasskeys(app, [participantId])).get(participantId), "passkey");
  const wantedPasskey = patch.passkey ?? passkey;
  const hardware = found(await findHardware(app.db, placement.hardwareId), "hardware");
  const after = profileOf({ ...before, ...patch, hardware });
  const fields = differingFields(before, after, wantedPasskey !== passkey);
  if (fields.length === 0)
    throw new Refusal("INVALID", "That is what you have already. Change at least one field.");

  const request = {
    kind: "change",
    participantId,
    immediate,
    fields,
    before: profileOf(before),
    after,
    sealedPasskeyBefore: app.vault.seal(passkey),
    sealedPasskeyAfter: app.vault.seal(wantedPasskey),
    digest: changeDigest(app, participantId, after, wantedPasskey),
  } as const;
  await checkRoom(app.db, request);
  if (credentials) await readStartingTotals(app, credentials, personIsWaiting());
  return write(app, actor, async (w) => {
    // They may have been retired while we waited for Folding@home.
    await planEdit(app, w.tx, participantId, patch);
    return fileRequest(w, request);
  });
}

const applicationSchema = participantSchema.extend({
  contact: optional(requiredText("Contact", 200)),
  message: optionalParagraphs("Message", 1000),
  when: z.enum(["now", "next"], "Choose when to start.").default("now"),
});

/** An application for a slot that is taken goes on the waiting list. */
export async function applyToJoin(
  app: App,
  client: string,
  rawInput: Record<string, unknown>,
): Promise<number> {
  if (!(await loadSettings(app)).applicationsOpen)
    throw new Refusal("FORBIDDEN", "Applications are closed at the moment. Try again another day.");
  const input = parseInput(applicationSchema, { ...rawInput, captain: false });
  await countAttempt(app, "application", client);
  await prepareJoin(app, input, personIsWaiting(), await holdersOf(app.db, input));
  return write(app, VISITOR, async (w) => {
    const team = found(await findTeam(w.tx, input.teamId), "team");
    const hardware = found(await findHardware(w.tx, input.hardwareId), "hardware");
    return fileRequest(w, {
      kind: "application",
      immediate: input.when === "now",
      fields: [],
      after: profileOf({ ...input, ...publicText(input, [input.passkey]), team, hardware }),
      contact: input.contact && withoutPasskeys(input.contact, [input.passkey]),
      message: input.message && withoutPasskeys(input.message, [input.passkey]),
      sealedPasskeyAfter: app.vault.seal(input.passkey),
      digest: credentialsDigest(app, input),
    });
  });
}
