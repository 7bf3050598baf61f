import { and, eq, gt, isNull, like, notInArray, or, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { adjustments, entries, stints, unscoredGains } from "@/db/schema/ledger";
import { questions } from "@/db/schema/replay";
import { groupBy, only } from "@/lib/core/collections";
import { DAY_MS, shift } from "@/lib/core/time";
import type { QuestionRow } from "@/lib/ledger/counter";
import { total } from "@/lib/ledger/sums";
import { followAdjustments, type StoredAdjustment } from "@/lib/review/adjustments/carry";
import type { Correction } from "@/lib/review/effects";
import { monthOf, type Month } from "@/lib/scoring/calendar";
import { withoutCorrected } from "@/lib/scoring/corrections";
import { multiply } from "@/lib/scoring/multiplier";
import { subtractScore, ZERO_SCORE } from "@/lib/scoring/score";
import { entryMonth } from "@/lib/standings/history/gains";
import { standingDecision } from "./list";

/** Folding@home does not correct points that are older than this. */
const LOOK_BACK_MS = 92 * DAY_MS;

/** What one reading added to the total, and the parts of that which are still in a score. */
interface Gain {
  size: number;
  parts: { stintId: number; multiplier: number; month: Month; points: number }[];
}

/** Newest first. */
async function gainsBefore(db: Queryable, identityId: number, at: Date): Promise<Gain[]> {
  const since = shift(at, -LOOK_BACK_MS);
  const readingOf = (table: typeof entries | typeof unscoredGains): SQL<Date> =>
    sql`coalesce(${table.readingAt}, ${table.at})`.mapWith(table.at);
  const rows = await db
    .select({
      stintId: stints.id,
      multiplier: stints.multiplier,
      cause: entries.cause,
      month: entryMonth,
      at: readingOf(entries),
      points: total(entries.points),
    })
    .from(stints)
    .innerJoin(entries, eq(entries.stintId, stints.id))
    .where(and(eq(stints.identityId, identityId), isNull(stints.undoneAt), gt(entries.at, since)))
    .groupBy(stints.id, entries.cause, entryMonth, readingOf(entries));
  const unscored = await db
    .select({ at: readingOf(unscoredGains), points: total(unscoredGains.points) })
    .from(unscoredGains)
    .where(
      and(
        eq(unscoredGains.identityId, identityId),
        gt(unscoredGains.at, since),
        notInArray(unscoredGains.reason, ["reanchored", "returned"]),
      ),
    )
    .groupBy(readingOf(unscoredGains));

  // A reset or a deduction may have taken some of them out already.
  const wasReset = new Set(
    rows
      .filter(({ cause, points }) => cause === "reset" && points !== 0)
      .map((row) => `${row.stintId} ${row.month}`),
  );
  const polled = rows.filter((row) => row.cause === "poll" && row.at < at && row.points > 0);
  const asMovement = <Row extends { points: number }>(row: Row): Row & { multiplied: number } => ({
    ...row,
    multiplied: row.points,
  });
  const left = [...groupBy(polled, (row) => row.month)].flatMap(([name, own]) =>
    withoutCorrected(
      own.map(asMovement),
      rows
        .filter((row) => row.cause === "adjustment" && row.month === name && row.points < 0)
        .map(asMovement),
    ),
  );
  const sizes = groupBy([...polled, ...unscored.filter((row) => row.at < at)], (row) =>
    row.at.getTime(),
  );
  const scored = groupBy(
    left.filter((row) => !wasReset.has(`${row.stintId} ${row.month}`)),
    (row) => row.at.getTime(),
  );
  return [...sizes]
    .sort(([a], [b]) => b - a)
    .map(([time, own]) => ({
      size: own.reduce((sum, { points }) => sum + points, 0),
      parts: (scored.get(time) ?? []).map((row) => ({ ...row, points: row.multiplied })),
    }));
}

/**
 * The deductions for a drop. What was removed is taken to be the gain nearest its size, or else
 * the largest gains. Only what of those is still in a score is deducted.
 */
export async function planTakeBack(
  db: Queryable,
  { identityId, at, amount }: QuestionRow,
): Promise<Correction[]> {
  const gains = await gainsBefore(db, identityId, at);
  const [whole] = gains.filter(({ size }) => size >= amount).sort((a, b) => a.size - b.size);
  const taken: Gain["parts"] = [];
  let unexplained = amount;
  for (const { size, parts } of whole ? [whole] : gains.sort((a, b) => b.size - a.size)) {
    const removed = Math.max(0, Math.min(unexplained, size));
    unexplained -= removed;
    let owed = removed - (size - parts.reduce((sum, { points }) => sum + points, 0));
    for (const part of parts) {
      const points = Math.min(owed, part.points);
      if (points > 0) taken.push({ ...part, points });
      owed -= Math.max(0, points);
    }
  }
  return [...groupBy(taken, ({ stintId, month }) => `${stintId} ${month}`).values()].map(
    (parts) => {
      const { stintId, multiplier, month } = only(parts);
      const points = -parts.reduce((sum, part) => sum + part.points, 0);
      return {
        stintId,
        month,
        score: { points, multiplied: multiply(points, multiplier), units: 0 },
      };
    },
  );
}

export function takeBackKey(decisionId: number): string {
  return `decision ${decisionId}`;
}

/** What a decision took or gave back, wherever that counts by now. */
export function adjustmentsOf(db: Queryable, decisionId: number): Promise<StoredAdjustment[]> {
  const key = takeBackKey(decisionId);
  return followAdjustments(
    db,
    or(eq(adjustments.requestKey, key), like(adjustments.requestKey, `${key}/%`)),
  );
}

export async function planGiveBack(db: Queryable, decisionId: number): Promise<Correction[]> {
  return (await adjustmentsOf(db, decisionId)).map(({ entry }) => ({
    stintId: entry.stintId,
    month: monthOf(entry.at),
    score: subtractScore(ZERO_SCORE, entry),
  }));
}

/** Whether a drop after `at` was taken back. Its deduction would outlast a change to the gain that it was for. */
export async function hasLaterTakeBack(
  db: Queryable,
  identityId: number,
  at: Date,
): Promise<boolean> {
  const later = await db
    .select()
    .from(questions)
    .where(
      and(eq(questions.identityId, identityId), eq(questions.kind, "drop"), gt(questions.at, at)),
    );
  for (const { id } of later) if ((await standingDecision(db, id))?.takenBack) return true;
  return false;
}
