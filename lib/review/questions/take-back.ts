import { and, eq, gt, isNull, like, lt, ne, notInArray, or, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { adjustments, entries, stints, unscoredGains } from "@/db/schema/ledger";
import { decisions, questions } from "@/db/schema/replay";
import { groupBy, only } from "@/lib/core/collections";
import { DAY_MS, shift } from "@/lib/core/time";
import { isInPlace } from "@/lib/ledger/carried";
import { total } from "@/lib/ledger/sums";
import { followAdjustments, type StoredAdjustment } from "@/lib/review/adjustments/carry";
import type { Correction } from "@/lib/review/effects";
import { monthOf, type Month } from "@/lib/scoring/calendar";
import { withoutCorrected } from "@/lib/scoring/corrections";
import { multiply } from "@/lib/scoring/multiplier";
import { removeDrop, type Drop, type Gain } from "@/lib/scoring/removals";
import { subtractScore, ZERO_SCORE } from "@/lib/scoring/score";
import { entryMonth } from "@/lib/standings/history/gains";
import { standingDecision, type Case } from "./list";

/** Folding@home does not correct points that are older than this. */
const LOOK_BACK_MS = 92 * DAY_MS;

interface Part {
  stintId: number;
  multiplier: number;
  month: Month;
  points: number;
}

function readingOf(table: typeof entries | typeof unscoredGains): SQL<Date> {
  return sql`coalesce(${table.readingAt}, ${table.at})`.mapWith(table.at);
}

/** The entries that this counter's take-backs, and their undoing, have left. */
async function decidedEntryIds(db: Queryable, identityId: number): Promise<number[]> {
  const made = await db
    .select({ id: decisions.id })
    .from(decisions)
    .innerJoin(questions, eq(questions.id, decisions.questionId))
    .where(and(eq(questions.identityId, identityId), eq(questions.kind, "drop")));
  const ids: number[] = [];
  for (const { id } of made)
    ids.push(...(await adjustmentsOf(db, id)).map(({ entry }) => entry.id));
  return ids;
}

/** How the total rose and fell before `at`, oldest first. */
async function loadHistory(
  db: Queryable,
  identityId: number,
  at: Date,
): Promise<{ gains: Gain<Part>[]; drops: Drop[] }> {
  const since = shift(at, -LOOK_BACK_MS);
  const isByHand = and(isInPlace, notInArray(entries.id, await decidedEntryIds(db, identityId)));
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
    .leftJoin(adjustments, eq(adjustments.entryId, entries.id))
    .where(
      and(
        eq(stints.identityId, identityId),
        isNull(stints.undoneAt),
        gt(entries.at, since),
        or(isNull(adjustments.entryId), isByHand),
      ),
    )
    .groupBy(stints.id, entries.cause, entryMonth, readingOf(entries));
  const unscored = await db
    .select({
      reason: unscoredGains.reason,
      at: readingOf(unscoredGains),
      points: total(unscoredGains.points),
    })
    .from(unscoredGains)
    .where(
      and(
        eq(unscoredGains.identityId, identityId),
        gt(unscoredGains.at, since),
        lt(readingOf(unscoredGains), sql`${at.toISOString()}`),
        ne(unscoredGains.reason, "returned"),
      ),
    )
    .groupBy(unscoredGains.reason, readingOf(unscoredGains))
    .orderBy(readingOf(unscoredGains));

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
      rows.filter((row) => row.cause === "adjustment" && row.month === name).map(asMovement),
    ),
  );
  const sizes = groupBy(
    [...polled, ...unscored.filter(({ reason }) => reason !== "reanchored")],
    (row) => row.at.getTime(),
  );
  const scored = groupBy(
    left.filter((row) => !wasReset.has(`${row.stintId} ${row.month}`)),
    (row) => row.at.getTime(),
  );
  return {
    gains: [...sizes]
      .sort(([a], [b]) => a - b)
      .map(([time, own]) => ({
        at: time,
        size: own.reduce((sum, { points }) => sum + points, 0),
        parts: (scored.get(time) ?? []).map((row) => ({ ...row, points: row.multiplied })),
      }))
      .filter(({ size }) => size > 0),
    drops: unscored
      .filter(({ reason, points }) => reason === "reanchored" && points < 0)
      .map((row) => ({ at: row.at.getTime(), amount: -row.points })),
  };
}

/** The deductions for a drop: what is still in a score, of the gains that it likeliest removed. */
export async function planTakeBack(
  db: Queryable,
  { question: { identityId, at, amount }, averagePpd }: Case,
): Promise<Correction[]> {
  const { gains, drops } = await loadHistory(db, identityId, at);
  for (const drop of drops) removeDrop(gains, drop, averagePpd);
  const taken = removeDrop(gains, { at: at.getTime(), amount }, averagePpd);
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
