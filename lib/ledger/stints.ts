import { and, eq, gte, inArray, isNotNull, isNull, lt, or, sql, type SQL } from "drizzle-orm";
import { identities, readings, stints } from "@/db/schema/ledger";
import { checkpoints } from "@/db/schema/replay";
import { only } from "@/lib/core/collections";
import { elapsedMs, latest } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { insertChunks, insertForIds } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import type { Totals } from "@/lib/scoring/totals";
import type { Credentials } from "@/lib/sources/types";
import { startSeries, storedSeries, type SeriesStart } from "./series";

export type Stint = typeof stints.$inferSelect;
export type StintTerms = Omit<
  typeof stints.$inferInsert,
  "id" | "startedAt" | "endedAt" | "undoneAt"
>;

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
  totals: SeriesStart;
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
      series: storedSeries(startSeries(totals)),
    };
  });
  await insertChunks(
    tx,
    readings,
    items.map((item) => {
      const { points, units } = describe(item).totals;
      return { identityId: idOf(item), at, points, units };
    }),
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

/** The terms on which hardware scores as it is now. */
export function termsOf({
  id,
  multiplier,
  averagePpd,
}: {
  id: number;
  multiplier: number;
  averagePpd: number;
}): Pick<StintTerms, "hardwareId" | "multiplier" | "averagePpd"> {
  return { hardwareId: id, multiplier, averagePpd };
}

/** The stints that can have entries in a stretch of time. */
export function stintOverlaps(from: Date, to: Date): SQL | undefined {
  return and(
    isNull(stints.undoneAt),
    lt(stints.startedAt, to),
    or(isNull(stints.endedAt), gte(stints.endedAt, from)),
  );
}

/**
 * Ends a stint and returns when. Record the closing reading first. With `asOf` it ends in the past,
 * as far back as its start and replay allow, and the caller rescores from there.
 */
export async function endStint({ tx, now }: Write, stintId: number, asOf?: Date): Promise<Date> {
  const { startedAt, identity, replayedFrom } = only(
    await tx
      .select({ startedAt: stints.startedAt, identity: identities, replayedFrom: checkpoints.at })
      .from(stints)
      .innerJoin(identities, eq(identities.id, stints.identityId))
      .leftJoin(
        checkpoints,
        and(eq(checkpoints.identityId, identities.id), isNotNull(checkpoints.afterEntryId)),
      )
      .where(eq(stints.id, stintId)),
  );
  // Ending exactly on the reading leaves no sliver of time whose points would be estimated.
  const justRead = !identity.failingSince && elapsedMs(identity.lastReadAt, now) <= SAME_MOMENT_MS;
  const endedAt = asOf
    ? latest(startedAt, asOf, replayedFrom ?? identity.settledAt)
    : latest(startedAt, identity.lastReadAt, ...(justRead ? [] : [now]));
  await tx.update(stints).set({ endedAt }).where(eq(stints.id, stintId));
  return endedAt;
}

/** Ends a stint and starts the next with these of its terms changed. */
export async function restartStint(
  w: Write,
  stintId: number,
  changes: Partial<StintTerms>,
): Promise<void> {
  const { membershipId, identityId, hardwareId, categoryKey, multiplier } = only(
    await w.tx.select().from(stints).where(eq(stints.id, stintId)),
  );
  await startStint(
    w,
    { membershipId, identityId, hardwareId, categoryKey, multiplier, ...changes },
    await endStint(w, stintId),
  );
}

/** Marks stints as never having happened. The caller rescores, which takes their entries back. */
export async function undoStints({ tx, now }: Write, ids: number[]): Promise<void> {
  await tx
    .update(stints)
    .set({ undoneAt: now, endedAt: sql`coalesce(${stints.endedAt}, ${stints.startedAt})` })
    .where(inArray(stints.id, ids));
}
