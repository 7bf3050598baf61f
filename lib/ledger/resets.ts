import { and, eq, gt, or, type SQL, sql } from "drizzle-orm";
import { entries, stints } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import type { Write } from "@/lib/platform/write";
import { type Month, monthOf } from "@/lib/scoring/calendar";
import { isZeroScore, subtractScore, ZERO_SCORE } from "@/lib/scoring/score";
import { appendEntries, directEntry } from "./entries";
import { scoreSums } from "./sums";

/** `resetThroughStintId` as the month's entries have it, which is all there is until it opens. */
export function lastCancelledInLedger(month: Month): SQL<number | null> {
  return sql`last_cancelled_stint(${month})`;
}

/**
 * Takes back the resets that are dated in the future, and says whether there were any. Call it
 * while the stints still have their wrong times.
 */
export async function undoMisdatedResets(w: Write): Promise<boolean> {
  const { tx, now } = w;
  const endsLater = gt(stints.endedAt, now);
  const rows = await tx
    .select({ stintId: entries.stintId, at: entries.at, score: scoreSums(entries) })
    .from(entries)
    .innerJoin(stints, eq(stints.id, entries.stintId))
    .where(and(eq(entries.cause, "reset"), or(gt(entries.at, now), endsLater)))
    .groupBy(entries.stintId, entries.at);
  const takenBack = rows
    .filter(({ score }) => !isZeroScore(score))
    .map(({ stintId, at, score }) =>
      directEntry("reset", stintId, at, subtractScore(ZERO_SCORE, score)),
    );
  await appendEntries(w, takenBack);

  // A reset of nothing but zeros has no entries, but would cancel all that its stints earn later.
  const month = monthOf(now);
  const cancelled = await tx
    .select({ id: stints.id })
    .from(stints)
    .innerJoin(months, sql`${stints.id} <= ${months.resetThroughStintId}`)
    .where(and(eq(months.month, month), endsLater))
    .limit(1);
  if (takenBack.length + cancelled.length === 0) return false;
  await tx
    .update(months)
    .set({ resetThroughStintId: lastCancelledInLedger(month) })
    .where(eq(months.month, month));
  return true;
}
