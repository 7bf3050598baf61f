import { and, eq, isNull, or, sql } from "drizzle-orm";
import { asArray, isAmong } from "@/db/among";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { adjustments, entries, stints } from "@/db/schema/ledger";
import { hardware, memberships, teams } from "@/db/schema/roster";
import { groupBy } from "@/lib/core/collections";
import { latest } from "@/lib/core/time";
import { isInPlace } from "@/lib/ledger/carried";
import { stintOverlaps } from "@/lib/ledger/stints";
import { hasEstimate, scoreSums } from "@/lib/ledger/sums";
import { monthEnd, monthStart, type Month, type MonthWindow } from "@/lib/scoring/calendar";
import {
  isZeroScore,
  shownScore,
  subtractScore,
  sumScores,
  ZERO_SCORE,
  type Score,
} from "@/lib/scoring/score";
import { inMonth } from "../in-month";

export type ScoreLine = { score: Score } & (
  | {
      kind: "stint";
      hardware: string;
      multiplier: number;
      from: Date;
      to: Date | null;
      estimated: boolean;
    }
  | { kind: "adjustment"; reason: string; author: string; at: Date }
  | { kind: "import" | "reset" | "floor" }
);

/** One stay in a team. Its lines add up exactly to its total, which is the leaderboard's figure. */
export interface ScoreExplanation {
  membershipId: number;
  team: { id: number; name: string };
  retired: boolean;
  lines: ScoreLine[];
  total: Score;
}

const stintsOfMonth = reusable((db, month: Month) =>
  db
    .select({
      stint: stints,
      hardware: hardware.displayName,
      team: { id: teams.id, name: teams.name },
      leftAt: memberships.leftAt,
    })
    .from(stints)
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .innerJoin(teams, eq(teams.id, memberships.teamId))
    .innerJoin(hardware, eq(hardware.id, stints.hardwareId))
    .where(
      and(
        eq(memberships.participantId, sql.placeholder("participantId")),
        stintOverlaps(monthStart(month), monthEnd(month)),
      ),
    )
    .orderBy(stints.startedAt, stints.id),
);

const sumsByCause = reusable(
  (db, month: Month) =>
    db
      .select({
        stintId: entries.stintId,
        cause: entries.cause,
        author: adjustments.author,
        reason: adjustments.reason,
        recordedAt: sql`min(${entries.recordedAt})`.mapWith(entries.recordedAt),
        estimated: hasEstimate,
        score: scoreSums(entries),
      })
      .from(entries)
      .leftJoin(adjustments, eq(adjustments.entryId, entries.id))
      .where(and(isAmong(entries.stintId, sql.placeholder("ids")), inMonth(entries.at, month)))
      .groupBy(entries.stintId, entries.cause, adjustments.entryId)
      .having(or(isNull(adjustments.entryId), isInPlace))
      .orderBy(sql`min(${entries.id})`),
  // A plan for any month could go by the time alone, through everyone's entries.
  { planEachRun: true },
);

/** Newest stay first. */
export async function explainScore(
  db: Queryable,
  participantId: number,
  { month, opensAt }: MonthWindow,
): Promise<ScoreExplanation[]> {
  const end = monthEnd(month);
  const stintRows = await stintsOfMonth(db, month).execute({ participantId });
  const sums = await sumsByCause(db, month).execute({
    ids: asArray(stintRows.map(({ stint }) => stint.id)),
  });

  function linesOf({ stint, hardware }: (typeof stintRows)[number], isLast: boolean): ScoreLine[] {
    const own = sums.filter(
      ({ stintId, cause, score }) =>
        stintId === stint.id && !(cause === "reset" && isZeroScore(score)),
    );
    const lines = own.map(({ cause, score, estimated, author, reason, recordedAt }): ScoreLine => {
      if (cause === "poll") return stintLine(score, estimated);
      return cause === "adjustment"
        ? { kind: cause, score, author: author ?? "", reason: reason ?? "", at: recordedAt }
        : { kind: cause, score };
    });
    function stintLine(score: Score, estimated: boolean): ScoreLine {
      const to = stint.endedAt && stint.endedAt < end ? stint.endedAt : null;
      return {
        kind: "stint",
        score,
        estimated,
        hardware,
        multiplier: stint.multiplier,
        from: latest(stint.startedAt, opensAt),
        to,
      };
    }
    return isLast && !own.some((sum) => sum.cause === "poll")
      ? [...lines, stintLine(ZERO_SCORE, false)]
      : lines;
  }

  return [...groupBy(stintRows, (row) => row.stint.membershipId)]
    .toReversed()
    .flatMap(([membershipId, rows]) => {
      const last = rows.at(-1);
      if (!last) return [];
      const lines = rows.flatMap((row) => linesOf(row, row === last));
      const balance = sumScores(lines.map((line) => line.score));
      const total = shownScore(balance);
      const floor = subtractScore(total, balance);
      if (!isZeroScore(floor)) lines.push({ kind: "floor", score: floor });
      return [
        {
          membershipId,
          team: last.team,
          retired: last.leftAt !== null && last.leftAt < end,
          lines,
          total,
        },
      ];
    });
}
