import { and, eq, gte, lt } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { readings } from "@/db/schema/ledger";
import { DAY_MS, floorTime, HOUR_MS, shift } from "@/lib/core/time";
import type { QuestionRow } from "@/lib/ledger/counter";
import { bucketStarts } from "@/lib/standings/history/period";

/** How the lifetime total rose in each hour around a question; null for an hour without a reading. */
export async function risesAround(
  db: Queryable,
  question: QuestionRow,
  now: Date,
): Promise<{ start: Date; rise: number | null }[]> {
  const from = floorTime(shift(question.at, -1.5 * DAY_MS), HOUR_MS);
  const to = shift(
    new Date(
      Math.min(Math.max(now.getTime(), question.at.getTime()), question.at.getTime() + DAY_MS / 2),
    ),
    1,
  );
  const rows = await db
    .select()
    .from(readings)
    .where(
      and(
        eq(readings.identityId, question.identityId),
        gte(readings.at, question.since < from ? question.since : from),
        lt(readings.at, to),
      ),
    )
    .orderBy(readings.at);
  const rises = new Map<number, number>();
  let highest = rows[0]?.points ?? 0;
  for (const { at, points } of rows) {
    const hour = floorTime(at, HOUR_MS).getTime();
    rises.set(hour, (rises.get(hour) ?? 0) + Math.max(0, points - highest));
    highest = Math.max(highest, points);
  }
  return bucketStarts("hour", from, to).map((start) => ({
    start,
    rise: rises.get(start.getTime()) ?? null,
  }));
}
