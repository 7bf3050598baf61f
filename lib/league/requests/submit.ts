import { and, eq, isNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { requests } from "@/db/schema/requests";
import { only } from "@/lib/core/collections";
import { found, parseGiven, parseInput, Refusal } from "@/lib/core/refusal";
import { findHardware } from "@/lib/league/hardware/queries";
import { readStartingTotals, revealPasskeys } from "@/lib/league/participants/credentials";
import { planEdit } from "@/lib/league/participants/edit";
import { prepareJoin } from "@/lib/league/participants/join";
import { participantSchema } from "@/lib/league/participants/schema";
import { findTeam } from "@/lib/league/teams/queries";
import { credentialsDigest } from "@/lib/ledger/stints";
import { VISITOR, type Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { countAttempt } from "@/lib/platform/rate-limit";
import { loadSettings } from "@/lib/platform/settings/site";
import { requireParticipant, write, type Write } from "@/lib/platform/write";
import { personIsWaiting } from "@/lib/sources/patience";
import { differingFields, profileOf, type Profile } from "./profile";
import { isPending, listRequests } from "./store";

const MAX_PENDING_CHANGES = 5;
const MAX_PENDING_APPLICATIONS = 200;

export const changeSchema = participantSchema.pick({
  foldingName: true,
  passkey: true,
  liveStatsLink: true,
  hardwareId: true,
});

type NewRequest = Omit<typeof requests.$inferInsert, "state" | "createdAt" | "updatedAt"> & {
  after: Profile;
  digest: string;
};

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

async function checkRoom(db: Queryable, { participantId, digest }: NewRequest): Promise<void> {
  const [repeat] = await listRequests(db, and(isPending, eq(requests.digest, digest)));
  if (repeat)
    throw new Refusal("DUPLICATE", "The same request is already waiting for the organiser.", {
      relatedIds: [repeat.id],
    });
  const from = participantId
    ? eq(requests.participantId, participantId)
    : isNull(requests.participantId);
  const limit = participantId ? MAX_PENDING_CHANGES : MAX_PENDING_APPLICATIONS;
  if ((await db.$count(requests, and(isPending, from))) >= limit) {
    throw new Refusal(
      "RATE_LIMITED",
      `${limit} requests are waiting already. Try again when the organiser has answered.`,
    );
  }
}

async function file({ tx, now, audit }: Write, request: NewRequest): Promise<number> {
  await checkRoom(tx, request);
  const { id } = only(
    await tx
      .insert(requests)
      .values({ ...request, state: "open", createdAt: now, updatedAt: now })
      .returning(),
  );
  const { kind, fields, immediate } = request;
  audit({
    action: "request.create",
    subject: `${request.after.displayName} (request ${id})`,
    after: { kind, fields, immediate },
  });
  return id;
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
  const patch = parseGiven(changeSchema, {
    ...rawInput,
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
    return file(w, request);
  });
}

export async function applyToJoin(
  app: App,
  client: string,
  rawInput: Record<string, unknown>,
): Promise<number> {
  if (!(await loadSettings(app)).applicationsOpen)
    throw new Refusal("FORBIDDEN", "Applications are closed at the moment.");
  const input = parseInput(participantSchema, { ...rawInput, captain: false });
  await countAttempt(app, "application", client);
  await prepareJoin(app, input, personIsWaiting());
  return write(app, VISITOR, async (w) => {
    const team = found(await findTeam(w.tx, input.teamId), "team");
    const hardware = found(await findHardware(w.tx, input.hardwareId), "hardware");
    return file(w, {
      kind: "application",
      immediate: true,
      fields: [],
      after: profileOf({ ...input, team, hardware }),
      sealedPasskeyAfter: app.vault.seal(input.passkey),
      digest: credentialsDigest(app, input),
    });
  });
}
