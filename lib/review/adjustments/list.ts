import { and, desc, eq } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { adjustments, entries, stints } from "@/db/schema/ledger";
import { memberships } from "@/db/schema/roster";
import { isInPlace } from "@/lib/ledger/carried";
import { monthOf, type Month } from "@/lib/scoring/calendar";
import type { Score } from "@/lib/scoring/score";

export interface Adjustment {
  month: Month;
  score: Score;
  reason: string;
  author: string;
  madeAt: Date;
}

/** A participant's newest adjustments, in whatever month and team. */
export async function listAdjustments(
  db: Queryable,
  participantId: number,
  limit: number,
): Promise<Adjustment[]> {
  const rows = await db
    .select({
      at: entries.at,
      score: { points: entries.points, multiplied: entries.multiplied, units: entries.units },
      reason: adjustments.reason,
      author: adjustments.author,
      madeAt: entries.recordedAt,
    })
    .from(adjustments)
    .innerJoin(entries, eq(entries.id, adjustments.entryId))
    .innerJoin(stints, eq(stints.id, entries.stintId))
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .where(and(eq(memberships.participantId, participantId), isInPlace))
    .orderBy(desc(entries.id))
    .limit(limit);
  return rows.map(({ at, ...adjustment }) => ({ ...adjustment, month: monthOf(at) }));
}
