import { eq } from "drizzle-orm";
import { identities, readings, stints } from "@/db/schema/ledger";
import { only } from "@/lib/core/collections";
import { latest } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { insertChunks, insertForIds } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import type { Totals } from "@/lib/scoring/totals";
import type { Credentials } from "@/lib/sources/types";

export type StintTerms = Omit<typeof stints.$inferSelect, "id" | "startedAt" | "endedAt">;

/** The reading that ended a stint lies this close before the change: the two are one moment. */
const SAME_MOMENT_MS = 15_000;

export function credentialsDigest(app: App, { foldingName, passkey }: Credentials): string {
  return app.vault.digest(`${passkey} ${foldingName.normalize("NFC")}`.toLowerCase());
}

/** The columns of a name + passkey taken up at `at`, with nothing earned yet. */
export function freshMark(
  totals: Totals,
  at: Date,
): Omit<typeof identities.$inferInsert, "participantId" | "foldingName"> {
  return {
    startedAt: at,
    startPoints: totals.points,
    startUnits: totals.units,
    markPoints: totals.points,
    markUnits: totals.units,
    settledAt: at,
    markRoseAt: at,
    lastReadAt: at,
    lastReadPoints: totals.points,
  };
}

export interface NewIdentity extends Credentials {
  participantId: number;
  totals: Totals;
}

/** Starts each name + passkey from its totals, and returns a look-up of their ids. */
export async function takeUpIdentities<Item>(
  { app, tx }: Write,
  items: readonly Item[],
  describe: (item: Item) => NewIdentity,
  at: Date,
): Promise<(item: Item) => number> {
  const idOf = await insertForIds(tx, identities, items, (item) => {
    const { participantId, totals, ...credentials } = describe(item);
    return {
      participantId,
      foldingName: credentials.foldingName,
      sealedPasskey: app.vault.seal(credentials.passkey),
      digest: credentialsDigest(app, credentials),
      ...freshMark(totals, at),
    };
  });
  await insertChunks(
    tx,
    readings,
    items.map((item) => ({ identityId: idOf(item), at, ...describe(item).totals })),
  );
  return idOf;
}

/** Erases the passkey. */
export async function dropIdentity({ tx }: Write, identityId: number, at: Date): Promise<void> {
  await tx
    .update(identities)
    .set({ endedAt: at, sealedPasskey: null, digest: null })
    .where(eq(identities.id, identityId));
}

export async function startStint({ tx }: Write, terms: StintTerms, at: Date): Promise<void> {
  await tx.insert(stints).values({ ...terms, startedAt: at });
}

/** Ends a stint and returns when. Record the closing reading first. */
export async function endStint({ tx, now }: Write, stintId: number): Promise<Date> {
  const { startedAt, identity } = only(
    await tx
      .select({ startedAt: stints.startedAt, identity: identities })
      .from(stints)
      .innerJoin(identities, eq(identities.id, stints.identityId))
      .where(eq(stints.id, stintId)),
  );
  // Ending exactly on the reading leaves no sliver of time whose points would be estimated.
  const justRead =
    !identity.failingSince && now.getTime() - identity.lastReadAt.getTime() <= SAME_MOMENT_MS;
  const endedAt = latest(startedAt, identity.lastReadAt, ...(justRead ? [] : [now]));
  await tx.update(stints).set({ endedAt }).where(eq(stints.id, stintId));
  return endedAt;
}

/** Ends a stint and starts the next on the same terms, at this multiplier. */
export async function restartStint(w: Write, stintId: number, multiplier: number): Promise<void> {
  const { membershipId, identityId, hardwareId, categoryKey } = only(
    await w.tx.select().from(stints).where(eq(stints.id, stintId)),
  );
  await startStint(
    w,
    { membershipId, identityId, hardwareId, categoryKey, multiplier },
    await endStint(w, stintId),
  );
}
