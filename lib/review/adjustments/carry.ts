import { and, eq, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { adjustments, entries } from "@/db/schema/ledger";
import { CARRIED_OVER, isInPlace } from "@/lib/ledger/carried";
import type { Write } from "@/lib/platform/write";
import { monthOf } from "@/lib/scoring/calendar";
import { subtractScore, ZERO_SCORE } from "@/lib/scoring/score";
import { appendCorrections } from "./append";

export interface StoredAdjustment {
  entry: typeof entries.$inferSelect;
  author: string;
  reason: string;
  isInPlace: boolean;
}

function loadAdjustments(db: Queryable, filter: SQL | undefined): Promise<StoredAdjustment[]> {
  return db
    .select({ entry: entries, author: adjustments.author, reason: adjustments.reason, isInPlace })
    .from(adjustments)
    .innerJoin(entries, eq(entries.id, adjustments.entryId))
    .where(filter)
    .orderBy(entries.id);
}

/** These adjustments as they are today: for one that was moved its copy, and none if withdrawn. */
export async function followAdjustments(
  db: Queryable,
  filter: SQL | undefined,
): Promise<StoredAdjustment[]> {
  const current: StoredAdjustment[] = [];
  for (const adjustment of await loadAdjustments(db, filter)) {
    const isCopy = eq(adjustments.requestKey, `${CARRIED_OVER}${adjustment.entry.id}/1`);
    current.push(...(adjustment.isInPlace ? [adjustment] : await followAdjustments(db, isCopy)));
  }
  return current;
}

/** Cancels an adjustment. With `toStintId` it counts there instead, in this month at the latest. */
export async function withdrawAdjustment(
  w: Write,
  { entry, author, reason }: StoredAdjustment,
  toStintId?: number,
): Promise<void> {
  const { id, stintId, at } = entry;
  const month = monthOf(at > w.now ? w.now : at);
  await appendCorrections(
    w,
    [
      { stintId, month, at, score: subtractScore(ZERO_SCORE, entry) },
      ...(toStintId === undefined ? [] : [{ stintId: toStintId, month, score: entry }]),
    ],
    { requestKey: CARRIED_OVER + id, author, reason },
  );
}

export async function carryAdjustments(
  w: Write,
  filter: SQL | undefined,
  destination: (stintId: number) => number,
): Promise<void> {
  for (const adjustment of await loadAdjustments(w.tx, and(filter, isInPlace)))
    await withdrawAdjustment(w, adjustment, destination(adjustment.entry.stintId));
}
