import { and, eq, gt, lt, min, notLike } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { adjustments, entries, stints } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import { decisions, questions } from "@/db/schema/replay";
import { memberships } from "@/db/schema/roster";
import { CARRIED_OVER } from "@/lib/ledger/carried";
import { total } from "@/lib/ledger/sums";
import { monthEnd, monthOf, type Month } from "@/lib/scoring/calendar";
import { pickHeadlines, type Candidate, type Finding } from "@/lib/scoring/happenings/happening";
import { entryMonth } from "@/lib/standings/history/gains";
import { findResult } from "@/lib/standings/results/results";
import { rankSheet } from "@/lib/standings/standings";
import { inMonth } from "../in-month";

// What the organiser and the calendar settled: corrections, resets and results.

const who = { participantId: memberships.participantId, teamId: memberships.teamId };

/** Moving one elsewhere is no news. */
async function adjustmentsMadeIn(db: Queryable, month: Month): Promise<Candidate[]> {
  const rows = await db
    .select({ ...who, entry: entries, note: adjustments.reason })
    .from(adjustments)
    .innerJoin(entries, eq(entries.id, adjustments.entryId))
    .innerJoin(stints, eq(stints.id, entries.stintId))
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .where(
      and(inMonth(entries.recordedAt, month), notLike(adjustments.requestKey, `${CARRIED_OVER}%`)),
    );
  return rows.map(({ entry, ...row }) => ({
    ...row,
    key: `correction:${entry.id}`,
    kind: "correction",
    at: entry.recordedAt.getTime(),
    month: monthOf(entry.at),
    figure: entry.multiplied,
    weight: Math.abs(entry.multiplied),
  }));
}

/** Decisions that changed points which had been counted, or counted those on hold. */
async function decisionsMadeIn(db: Queryable, month: Month): Promise<Candidate[]> {
  const made = db
    .selectDistinct({ identityId: questions.identityId, at: decisions.decidedAt })
    .from(decisions)
    .innerJoin(questions, eq(questions.id, decisions.questionId))
    .where(inMonth(decisions.decidedAt, month))
    .as("made");
  const rows = await db
    .select({
      ...who,
      id: min(entries.id),
      at: entries.recordedAt,
      month: entryMonth,
      figure: total(entries.multiplied),
    })
    .from(made)
    .innerJoin(stints, eq(stints.identityId, made.identityId))
    .innerJoin(entries, and(eq(entries.stintId, stints.id), eq(entries.recordedAt, made.at)))
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .where(eq(entries.amendment, "decision"))
    .groupBy(memberships.id, entries.recordedAt, entryMonth);
  return rows.map(({ id, at, ...row }) => ({
    ...row,
    key: `correction:${id}`,
    kind: "correction",
    at: at.getTime(),
    weight: Math.abs(row.figure),
  }));
}

/** A reset starts new stints, which date it. Only the last is told: it cancels the others too. */
async function resetOf(db: Queryable, month: Month): Promise<Finding[]> {
  const rows = await db
    .select({ id: stints.id, at: stints.startedAt })
    .from(months)
    .innerJoin(stints, gt(stints.id, months.resetThroughStintId))
    .where(and(eq(months.month, month), lt(stints.startedAt, monthEnd(month))))
    .orderBy(stints.id)
    .limit(1);
  return rows.map(({ id, at }) => ({
    key: `reset:${id}`,
    kind: "reset",
    at: at.getTime(),
    headline: true,
  }));
}

export async function deriveCorrections(db: Queryable, month: Month): Promise<Finding[]> {
  const made = [...(await adjustmentsMadeIn(db, month)), ...(await decisionsMadeIn(db, month))];
  return [...pickHeadlines(made.filter(({ figure }) => figure)), ...(await resetOf(db, month))];
}

/** The winners by the month's newest result. `figure` is how many share the win. */
export async function deriveWinners(db: Queryable, month: Month): Promise<Finding[]> {
  const result = await findResult(db, month);
  if (!result || result.kind === "saved") return [];
  const { teams, categories } = rankSheet(result.sheet);
  const won = ({ rank, score }: { rank: number; score: { multiplied: number } }): boolean =>
    rank === 1 && score.multiplied > 0;
  // A moment apart, so that the teams' result heads the list.
  const at = monthEnd(month).getTime();
  const ofTeams = teams.filter(won).map(({ id }, _, all): Candidate => ({
    key: `result:${month}:team:${id}`,
    kind: "result",
    at: at + 1,
    teamId: id,
    figure: all.length,
    weight: 0,
  }));
  const ofCategories = categories.flatMap(({ key, members }, position) =>
    members.filter(won).map(({ participantId, teamId }, _, all): Candidate => ({
      key: `result:${month}:category:${key}:${participantId}`,
      kind: "result",
      at,
      teamId,
      participantId,
      categoryKey: key,
      figure: all.length,
      weight: -position,
    })),
  );
  return [...pickHeadlines(ofTeams), ...pickHeadlines(ofCategories)];
}
