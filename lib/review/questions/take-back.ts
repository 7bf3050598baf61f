import { and, desc, eq, gt, like, lt, or } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { adjustments, entries, stints } from "@/db/schema/ledger";
import { groupBy, only } from "@/lib/core/collections";
import { DAY_MS, shift } from "@/lib/core/time";
import type { QuestionRow } from "@/lib/ledger/counter";
import { total } from "@/lib/ledger/sums";
import type { Correction } from "@/lib/review/effects";
import { monthOf } from "@/lib/scoring/calendar";
import { multiply } from "@/lib/scoring/multiplier";
import { subtractScore, ZERO_SCORE } from "@/lib/scoring/score";

/** Folding@home does not correct points that are older than this. */
const LOOK_BACK_MS = 92 * DAY_MS;

/** The deductions for a drop: from the newest gain that can be the removed one, or else from the newest gains. */
export async function planTakeBack(
  db: Queryable,
  { identityId, at, amount }: QuestionRow,
): Promise<Correction[]> {
  const gains = await db
    .select({
      stintId: stints.id,
      multiplier: stints.multiplier,
      at: entries.at,
      points: total(entries.points),
    })
    .from(stints)
    .innerJoin(entries, eq(entries.stintId, stints.id))
    .where(
      and(
        eq(stints.identityId, identityId),
        eq(entries.cause, "poll"),
        lt(entries.at, at),
        gt(entries.at, shift(at, -LOOK_BACK_MS)),
      ),
    )
    .groupBy(stints.id, entries.at)
    .orderBy(desc(entries.at));
  const whole = gains.find(({ points }) => points >= amount);
  let owed = amount;
  const taken = (whole ? [whole] : gains).flatMap((gain) => {
    const points = Math.min(owed, gain.points);
    owed -= points;
    return points > 0 ? [{ ...gain, points }] : [];
  });
  return [...groupBy(taken, (gain) => `${gain.stintId} ${monthOf(gain.at)}`).values()].map(
    (parts) => {
      const { stintId, multiplier, at } = only(parts);
      const points = -parts.reduce((sum, part) => sum + part.points, 0);
      return {
        stintId,
        month: monthOf(at),
        score: { points, multiplied: multiply(points, multiplier), units: 0 },
      };
    },
  );
}

export function takeBackKey(decisionId: number): string {
  return `decision ${decisionId}`;
}

/** The opposite of what a decision took back. */
export async function planGiveBack(db: Queryable, decisionId: number): Promise<Correction[]> {
  const rows = await db
    .select({ entry: entries })
    .from(adjustments)
    .innerJoin(entries, eq(entries.id, adjustments.entryId))
    .where(
      or(
        eq(adjustments.requestKey, takeBackKey(decisionId)),
        like(adjustments.requestKey, `${takeBackKey(decisionId)}/%`),
      ),
    );
  return rows.map(({ entry }) => ({
    stintId: entry.stintId,
    month: monthOf(entry.at),
    score: subtractScore(ZERO_SCORE, entry),
  }));
}
