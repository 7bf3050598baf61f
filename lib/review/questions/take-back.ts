import { and, eq, gt, like, or } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { adjustments } from "@/db/schema/ledger";
import { decisions, questions } from "@/db/schema/replay";
import { groupBy, only } from "@/lib/core/collections";
import { followAdjustments, type StoredAdjustment } from "@/lib/review/adjustments/carry";
import type { Correction } from "@/lib/review/effects";
import { monthOf } from "@/lib/scoring/calendar";
import { multiply } from "@/lib/scoring/multiplier";
import { pointsOf, removeDrop } from "@/lib/scoring/removals";
import { subtractScore, ZERO_SCORE } from "@/lib/scoring/score";
import { standingDecision, type Case } from "./list";
import { loadRemovable } from "./removable";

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

/** The deductions for a drop: what is still in a score, of the gains that it likeliest removed. */
export async function planTakeBack(db: Queryable, subject: Case): Promise<Correction[]> {
  const { identityId, at, amount } = subject.question;
  const gains = await loadRemovable(db, subject, await decidedEntryIds(db, identityId));
  const taken = removeDrop(gains, { at: at.getTime(), amount }, subject.averagePpd);
  return [...groupBy(taken, ({ stintId, month }) => `${stintId} ${month}`).values()].map(
    (parts) => {
      const { stintId, multiplier, month } = only(parts);
      const points = -pointsOf(parts);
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
