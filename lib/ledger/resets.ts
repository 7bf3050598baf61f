import { and, eq, gt } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entries } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import type { Write } from "@/lib/platform/write";
import { type Month, monthOf } from "@/lib/scoring/calendar";
import { isZeroScore, subtractScore, ZERO_SCORE } from "@/lib/scoring/score";
import { appendEntries, directEntry } from "./entries";
import { scoreSums } from "./sums";

/** The last stint that a reset of the month cancelled, or 0. */
export async function loadLastCancelled(db: Queryable, month: Month): Promise<number> {
  const [row] = await db
    .select({ through: months.resetThroughStintId })
    .from(months)
    .where(eq(months.month, month));
  return row?.through ?? 0;
}

/** Resets dated in the future: the running month's moves to the present, and any other is dropped. */
export async function rewindResets(w: Write): Promise<void> {
  const { tx, now } = w;
  const misdated = await tx
    .select({ stintId: entries.stintId, at: entries.at, score: scoreSums(entries) })
    .from(entries)
    .where(and(eq(entries.cause, "reset"), gt(entries.at, now)))
    .groupBy(entries.stintId, entries.at);
  const lastCancelled = await loadLastCancelled(tx, monthOf(now));
  await appendEntries(
    w,
    misdated
      .filter(({ score }) => !isZeroScore(score))
      .flatMap(({ stintId, at, score }) => {
        const takenBack = directEntry("reset", stintId, at, subtractScore(ZERO_SCORE, score));
        const stands = monthOf(at) === monthOf(now) && stintId <= lastCancelled;
        return stands ? [takenBack, directEntry("reset", stintId, now, score)] : [takenBack];
      }),
  );
}
