import { nameKey } from "@/lib/core/fields";
import { fieldRefusal, found, parseInput, Refusal } from "@/lib/core/refusal";
import { revealPasskeys } from "@/lib/league/participants/credentials";
import { publicText } from "@/lib/league/participants/public-text";
import { findParticipant, listRoster, type RosterEntry } from "@/lib/league/participants/roster";
import { participantSchema, placeSchema } from "@/lib/league/participants/schema";
import { findTeam } from "@/lib/league/teams/queries";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { countAttempt } from "@/lib/platform/rate-limit";
import { requireParticipant, write, type Write } from "@/lib/platform/write";
import { fileRequest } from "./file";
import { profileOf, type Profile, type RequestField } from "./profile";
import { isAt, requireRoom } from "./slots";

// What a participant can ask for besides a change, which is all that the folding-stats API knows.

const FIELDS = {
  rename: ["displayName"],
  transfer: ["teamId", "categoryKey"],
  leave: [],
} satisfies Record<string, RequestField[]>;

type Kind = keyof typeof FIELDS;

/** The same for all of a kind, so that only one of them can be waiting. */
export function entryRequestDigest(app: App, participantId: number, kind: Kind): string {
  return app.vault.digest(JSON.stringify([participantId, kind]));
}

async function ask(
  app: App,
  actor: Actor,
  kind: Kind,
  immediate: boolean,
  wanted: (w: Write, me: RosterEntry) => Promise<Partial<Profile>>,
): Promise<number> {
  const participantId = requireParticipant(actor);
  await countAttempt(app, "request", String(participantId));
  return write(app, actor, async (w) => {
    const me = found(await findParticipant(w.tx, participantId), "participant");
    return fileRequest(w, {
      kind,
      participantId,
      immediate,
      fields: FIELDS[kind],
      before: profileOf(me),
      after: profileOf({ ...me, ...(await wanted(w, me)) }),
      digest: entryRequestDigest(app, participantId, kind),
    });
  });
}

export function requestDisplayName(app: App, actor: Actor, rawInput: unknown): Promise<number> {
  return ask(app, actor, "rename", true, async ({ tx }, me) => {
    const typed = parseInput(participantSchema.pick({ displayName: true }), rawInput);
    const passkey = (await revealPasskeys(app, [me.id], tx)).get(me.id);
    const { displayName } = publicText({ ...me, ...typed }, [passkey]);
    if (displayName === me.displayName)
      throw fieldRefusal("INVALID", "displayName", "That is your name already. Type the new one.");
    const isTaken = (await listRoster(tx)).some(
      (other) => other.id !== me.id && nameKey(other.displayName) === nameKey(displayName),
    );
    if (isTaken)
      throw fieldRefusal("CONFLICT", "displayName", "Someone has that name. Choose another.");
    return { displayName };
  });
}

export function requestTransfer(
  app: App,
  actor: Actor,
  rawInput: unknown,
  immediate: boolean,
): Promise<number> {
  return ask(app, actor, "transfer", immediate, async ({ tx }, me) => {
    const place = parseInput(placeSchema, rawInput);
    if (isAt(me, place)) throw new Refusal("INVALID", "That is your slot already. Choose another.");
    await requireRoom(tx, { ...place, hardwareId: me.hardware.id }, immediate);
    const team = found(await findTeam(tx, place.teamId), "team");
    return { team, categoryKey: place.categoryKey };
  });
}

export function requestToLeave(app: App, actor: Actor, immediate: boolean): Promise<number> {
  return ask(app, actor, "leave", immediate, async () => ({}));
}
