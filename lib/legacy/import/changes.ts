import { requests } from "@/db/schema/requests";
import { differingFields, profileOf, type Profile } from "@/lib/league/requests/profile";
import type { RequestState } from "@/lib/league/requests/store";
import { changeDigest } from "@/lib/league/requests/submit";
import { insertChunks } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import { monthEnd, type Month } from "@/lib/scoring/calendar";
import type { Catalogue } from "./catalogue";
import type { Row } from "./staging";
import { parseJson, passkey, record, timestamp, type Json } from "./values";

export interface LegacyChange {
  id: number;
  userId: number;
  state: RequestState;
  immediate: boolean;
  createdAt: number;
  updatedAt: number;
  before: Profile;
  after: Profile;
  passkeys: { before: string | null; after: string | null };
  changesCredentials: boolean;
}

/** APPROVED_NOW was never applied if it is still there, so it goes back to the organiser. */
const STATES: Record<string, RequestState> = {
  APPROVED_NEXT_MONTH: "deferred",
  COMPLETED: "completed",
  REJECTED: "rejected",
};

function usersOf(row: Row): { previousUser: Json; newUser: Json } {
  const where = `Change request ${row.user_change_id}`;
  if (row.previous_user)
    return {
      previousUser: parseJson(row.previous_user, where),
      newUser: parseJson(row.new_user, where),
    };
  // At first the whole request was one JSON column.
  const whole = parseJson(
    Object.values(row).find((value) => value?.startsWith("{")) ?? "{}",
    where,
  );
  const newUser = record(whole.newUser ?? whole.user ?? whole);
  return { previousUser: record(whole.previousUser ?? newUser), newUser };
}

/** Leaves out requests whose user is gone. */
export function readChanges(catalogue: Catalogue, rows: Row[], now: Date): LegacyChange[] {
  return rows.flatMap((row) => {
    const { previousUser, newUser } = usersOf(row);
    const userId = Number(row.user_id ?? previousUser.id);
    if (!catalogue.passkeys.has(userId)) return [];
    const state = STATES[row.state ?? ""] ?? "open";
    const after = catalogue.readProfile(newUser);
    // The first form has no earlier user. What was only asked for must not pass as that.
    const unchanged =
      previousUser === newUser && state !== "completed" && catalogue.people.items.get(userId);
    const before = unchanged ? profileOf(unchanged) : catalogue.readProfile(previousUser);
    const passkeys = {
      before: passkey(unchanged ? catalogue.passkeys.get(userId) : previousUser.passkey),
      after: passkey(newUser.passkey),
    };
    const createdAt =
      timestamp(row.created_utc_timestamp) || timestamp(row.updated_utc_timestamp) || now.getTime();
    return {
      id: Number(row.user_change_id),
      userId,
      state,
      immediate: !row.state?.endsWith("NEXT_MONTH"),
      createdAt,
      updatedAt: timestamp(row.updated_utc_timestamp) || createdAt,
      before,
      after,
      passkeys,
      changesCredentials:
        before.foldingName !== after.foldingName || passkeys.before !== passkeys.after,
    };
  });
}

export async function writeChanges(
  { app, tx }: Write,
  changes: LegacyChange[],
  runningMonth: Month,
): Promise<void> {
  const seen = new Set<string>();
  const rows = changes.map(
    ({ id, userId, state, immediate, before, after, passkeys, createdAt, updatedAt }) => {
      const digest = changeDigest(app, userId, after, passkeys.after ?? "");
      const isFirstPending = (state === "open" || state === "deferred") && !seen.has(digest);
      if (isFirstPending) seen.add(digest);
      return {
        id,
        kind: "change" as const,
        participantId: userId,
        state,
        immediate,
        applyAt: state === "deferred" ? monthEnd(runningMonth) : null,
        fields: differingFields(
          before,
          after,
          passkeys.after !== null && passkeys.before !== passkeys.after,
        ),
        before,
        after,
        sealedPasskeyBefore: passkeys.before && app.vault.seal(passkeys.before),
        sealedPasskeyAfter: passkeys.after && app.vault.seal(passkeys.after),
        digest: isFirstPending ? digest : null,
        createdAt: new Date(createdAt),
        updatedAt: new Date(updatedAt),
      };
    },
  );
  await insertChunks(tx, requests, rows);
}
