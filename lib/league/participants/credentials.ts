import { and, eq, inArray, isNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { identities } from "@/db/schema/ledger";
import { fieldRefusal, Refusal } from "@/lib/core/refusal";
import { withClockCheck } from "@/lib/ledger/clock-check";
import { credentialsDigest } from "@/lib/ledger/stints";
import type { App } from "@/lib/platform/app";
import { loadSettings } from "@/lib/platform/settings/site";
import type { Credentials, Patience, StartingReply } from "@/lib/sources/types";
import { listRoster, type RosterEntry } from "./roster";
import { foldingNameProblem } from "./schema";

export async function findByCredentials(
  app: App,
  db: Queryable,
  credentials: Credentials,
): Promise<RosterEntry | undefined> {
  return (await listRoster(db, eq(identities.digest, credentialsDigest(app, credentials))))[0];
}

/** Clear passkeys by participant. The caller answers for where they go. */
export async function revealPasskeys(
  app: App,
  participantIds: number[],
  db: Queryable = app.db,
): Promise<Map<number, string>> {
  const rows = await db
    .select({ id: identities.participantId, sealed: identities.sealedPasskey })
    .from(identities)
    .where(and(inArray(identities.participantId, participantIds), isNull(identities.endedAt)));
  return new Map(rows.flatMap(({ id, sealed }) => (sealed ? [[id, app.vault.open(sealed)]] : [])));
}

/** Refuses a name + passkey that someone else has, or a new name that the site does not allow. */
export async function checkCredentials(
  app: App,
  db: Queryable,
  credentials: Credentials,
  owner?: RosterEntry,
): Promise<void> {
  const holder = await findByCredentials(app, db, credentials);
  if (holder && holder.id !== owner?.id) {
    throw fieldRefusal(
      "DUPLICATE",
      "passkey",
      `${holder.displayName} already competes with this name and passkey. Each entry needs a passkey of its own.`,
      [holder.id],
    );
  }
  if (credentials.foldingName === owner?.foldingName) return;
  const problem = foldingNameProblem(
    credentials.foldingName,
    (await loadSettings(app, db)).allowAnyFoldingName,
  );
  if (problem) throw fieldRefusal("INVALID", "foldingName", problem);
}

/** The reading from which a name + passkey starts. Refuses one that has finished no WU. */
export async function readStartingTotals(
  app: App,
  credentials: Credentials,
  patience: Patience,
): Promise<StartingReply> {
  const lookup = await withClockCheck(app, (listening) =>
    app.stats.readStart(credentials, { ...patience, ...listening }),
  );
  if (!lookup.ok && lookup.failure.kind === "not-found") {
    const message =
      "Folding@home does not know this name. Names are case-sensitive, and appear once a first WU is credited.";
    throw fieldRefusal("INVALID", "foldingName", message);
  }
  if (!lookup.ok)
    throw new Refusal(
      "UPSTREAM_FAILED",
      `${lookup.failure.message} Nothing was changed; try again later.`,
    );
  if (lookup.value.units === 0) {
    throw fieldRefusal(
      "INVALID",
      "passkey",
      "Folding@home shows no finished WU for this name and passkey. Finish one, wait an hour and try again.",
    );
  }
  return lookup.value;
}
