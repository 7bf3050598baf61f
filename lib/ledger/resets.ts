import { and, eq, gt, gte, or, type SQL, sql } from "drizzle-orm";
import { entries, stints } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import type { Write } from "@/lib/platform/write";
import { type Month, monthOf, monthStart } from "@/lib/scoring/calendar";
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
  const month = monthOf(now);
  const endsLater = gt(stints.endedAt, now);
  const rows = await tx
    .select({
      stintId: entries.stintId,
      at: entries.at,
      score: scoreSums(entries),
      isMisdated: sql<boolean | null>`bool_or(${or(gt(entries.at, now), endsLater)})`,
      isWrittenLater: sql<boolean>`bool_and(${gt(entries.recordedAt, now)})`,
    })
    .from(entries)
    .innerJoin(stints, eq(stints.id, entries.stintId))
    .where(and(eq(entries.cause, "reset"), gte(entries.at, monthStart(month))))
    .groupBy(entries.stintId, entries.at);
  const standing = rows.filter(({ score }) => !isZeroScore(score));

  // A reset of nothing but zeros has no entries, but would cancel all that its stints earn later.
  const cancelled = await tx
    .select({ id: stints.id })
    .from(stints)
    .innerJoin(months, sql`${stints.id} <= ${months.resetThroughStintId}`)
    .where(and(eq(months.month, month), endsLater))
    .limit(1);
  if (cancelled.length === 0 && !standing.some(({ isMisdated }) => isMisdated)) return false;

  // It also cancelled older gains that turned up meanwhile, unless a sound reset did that first.
  const sound = standing.filter((row) => !row.isMisdated && !row.isWrittenLater);
  await appendEntries(
    w,
    standing
      .filter(({ at, isMisdated }) => isMisdated || !sound.some((reset) => reset.at >= at))
      .map(({ stintId, at, score }) =>
        directEntry("reset", stintId, at, subtractScore(ZERO_SCORE, score)),
      ),
  );
  await tx
    .update(months)
    .set({ resetThroughStintId: lastCancelledInLedger(month) })
    .where(eq(months.month, month));
  return true;
}
