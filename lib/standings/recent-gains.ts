import { and, eq, gt, gte, inArray, lt, ne, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { adjustments, entries, stints } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import { groupBy } from "@/lib/core/collections";
import { DAY_MS, floorTime, HOUR_MS, shift } from "@/lib/core/time";
import { stintOverlaps } from "@/lib/ledger/stints";
import { total } from "@/lib/ledger/sums";
import { monthStart, type MonthWindow } from "@/lib/scoring/calendar";
import { withoutCorrected } from "@/lib/scoring/corrections";

/** Multiplied points. */
export interface RecentGains {
  lastHour: number;
  lastDay: number;
  today: number;
}

export type MemberGains = RecentGains & { membershipId: number; earnedInPaceSpan: number };

/** A pace is measured over three days. */
export const PACE_SPAN_MS = 3 * DAY_MS;

/** Each figure counts the entries after a time. */
function spansAt(now: Date): Record<Exclude<keyof MemberGains, "membershipId">, Date> {
  return {
    lastHour: shift(now, -HOUR_MS),
    lastDay: shift(now, -DAY_MS),
    today: shift(floorTime(now, DAY_MS), -1),
    earnedInPaceSpan: shift(now, -PACE_SPAN_MS - 1),
  };
}

/** For the few with a deduction, whose whole month has to be looked at. */
async function correctedGains(
  db: Queryable,
  inMonth: SQL | undefined,
  now: Date,
): Promise<MemberGains[]> {
  const deducted = await db
    .selectDistinct({ id: stints.membershipId })
    .from(adjustments)
    .innerJoin(entries, eq(entries.id, adjustments.entryId))
    .innerJoin(stints, eq(stints.id, entries.stintId))
    .where(and(inMonth, lt(entries.multiplied, 0)));
  if (deducted.length === 0) return [];
  const rows = await db
    .select({
      id: stints.membershipId,
      at: entries.at,
      adjustment: adjustments.entryId,
      multiplied: total(entries.multiplied),
    })
    .from(stints)
    .innerJoin(entries, eq(entries.stintId, stints.id))
    .leftJoin(adjustments, eq(adjustments.entryId, entries.id))
    .where(
      and(
        inMonth,
        inArray(
          stints.membershipId,
          deducted.map(({ id }) => id),
        ),
      ),
    )
    .groupBy(stints.membershipId, entries.at, adjustments.entryId)
    .orderBy(entries.at);
  const spans = spansAt(now);
  return [...groupBy(rows, ({ id }) => id)].map(([membershipId, own]) => {
    const deductions = own.filter(
      ({ adjustment, multiplied }) => adjustment !== null && multiplied < 0,
    );
    const gains = withoutCorrected(
      own.filter((row) => !deductions.includes(row)),
      deductions,
    );
    const after = (time: Date, among = gains): number =>
      among.reduce((sum, { at, multiplied }) => sum + (at > time ? multiplied : 0), 0);
    return {
      membershipId,
      lastHour: after(spans.lastHour),
      lastDay: after(spans.lastDay),
      today: after(spans.today),
      earnedInPaceSpan: after(
        spans.earnedInPaceSpan,
        gains.filter(({ adjustment }) => adjustment === null),
      ),
    };
  });
}

/** Gains that a deduction or a reset has cancelled count as never made, and so does the cancelling. */
export async function loadRecentGains(
  db: Queryable,
  window: MonthWindow,
  now: Date,
): Promise<MemberGains[]> {
  const start = monthStart(window.month);
  const lastCancelled = db
    .select({ id: months.resetThroughStintId })
    .from(months)
    .where(eq(months.month, window.month));
  const inMonth = and(
    stintOverlaps(start, window.endsAt),
    sql`${stints.id} > coalesce(${lastCancelled}, 0)`,
    ne(entries.cause, "reset"),
    gte(entries.at, start),
    lt(entries.at, window.endsAt),
  );
  const spans = spansAt(now);
  const sumIf = (condition: SQL): SQL<number> =>
    total(sql`case when ${condition} then ${entries.multiplied} end`);
  const [plain, corrected] = await Promise.all([
    db
      .select({
        membershipId: stints.membershipId,
        lastHour: sumIf(gt(entries.at, spans.lastHour)),
        lastDay: sumIf(gt(entries.at, spans.lastDay)),
        today: sumIf(gt(entries.at, spans.today)),
        earnedInPaceSpan: sumIf(ne(entries.cause, "adjustment")),
      })
      .from(stints)
      .innerJoin(entries, eq(entries.stintId, stints.id))
      .where(and(inMonth, gt(entries.at, spans.earnedInPaceSpan)))
      .groupBy(stints.membershipId),
    correctedGains(db, inMonth, now),
  ]);
  return [
    ...new Map([...plain, ...corrected].map((gains) => [gains.membershipId, gains])).values(),
  ];
}
