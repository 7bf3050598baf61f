import {
  and,
  eq,
  gt,
  gte,
  inArray,
  lt,
  lte,
  ne,
  type SQL,
  sql,
  type SQLWrapper,
} from "drizzle-orm";
import { unionAll } from "drizzle-orm/pg-core";
import { wholeColumn } from "@/db/by-column";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { adjustments, entries, stints } from "@/db/schema/ledger";
import { dailyTotals } from "@/db/schema/totals";
import { groupBy, only } from "@/lib/core/collections";
import { DAY_MS, dayOf, floorTime, latest, shift } from "@/lib/core/time";
import { stintOverlaps } from "@/lib/ledger/stints";
import { total } from "@/lib/ledger/sums";
import { type Month, monthEnd, monthStart } from "@/lib/scoring/calendar";
import { applyAdjustments, type Dated } from "@/lib/scoring/happenings/deductions";
import { lastCancelled } from "../history/start";
import { inMonth } from "../in-month";

// Recent gains, in multiplied points. What a deduction or a reset has cancelled counts as never
// gained, and the cancelling as no loss.

/** By membership, for the few with a deduction: the gains that are left of their whole month. */
export type CorrectedGains = ReadonlyMap<number, { earned: Dated[]; added: Dated[] }>;

function stillCounts(month: Month): SQL | undefined {
  return and(
    sql`${entries.stintId} > ${lastCancelled(month)}`,
    ne(entries.cause, "reset"),
    inMonth(entries.at, month),
  );
}

function entriesOfMonth(month: Month): SQL | undefined {
  return and(stintOverlaps(monthStart(month), monthEnd(month)), stillCounts(month));
}

/** The memberships that have had points taken off. */
export function deductedIn(db: Queryable, month: Month): SQLWrapper {
  return db
    .selectDistinct({ id: stints.membershipId })
    .from(adjustments)
    .innerJoin(entries, eq(entries.id, adjustments.entryId))
    .innerJoin(stints, eq(stints.id, entries.stintId))
    .where(and(entriesOfMonth(month), lt(entries.multiplied, 0)));
}

export async function loadCorrectedGains(
  db: Queryable,
  month: Month,
  deducted: number[],
): Promise<CorrectedGains> {
  if (deducted.length === 0) return new Map();
  const rows = await db
    .select({
      id: stints.membershipId,
      at: entries.at,
      isAdjustment: sql<boolean>`${adjustments.entryId} is not null`,
      amount: total(entries.multiplied),
    })
    .from(stints)
    .innerJoin(entries, eq(entries.stintId, stints.id))
    .leftJoin(adjustments, eq(adjustments.entryId, entries.id))
    .where(and(entriesOfMonth(month), inArray(stints.membershipId, deducted)))
    .groupBy(stints.membershipId, entries.at, adjustments.entryId)
    .orderBy(entries.at, adjustments.entryId);
  return new Map(
    [...groupBy(rows, ({ id }) => id)].map(([id, own]) => {
      const dated = own.map((row) => ({ ...row, at: row.at.getTime() }));
      const { earned, granted } = applyAdjustments(
        dated.filter((row) => !row.isAdjustment),
        dated.filter((row) => row.isAdjustment),
      );
      return [id, { earned, added: granted.filter(({ amount }) => amount > 0) }];
    }),
  );
}

export function sumAfter(gains: readonly Dated[], time: Date): number {
  return gains.reduce((sum, { at, amount }) => sum + (at > time.getTime() ? amount : 0), 0);
}

const gainsAfter = reusable(
  (db, month: Month) => {
    const [time, midnight] = [sql.placeholder("time"), sql.placeholder("midnight")];
    const wholeDays = db
      .select({ id: dailyTotals.stintId, gain: dailyTotals.multiplied })
      .from(dailyTotals)
      .where(
        and(
          gte(dailyTotals.day, sql.placeholder("day")),
          lt(dailyTotals.day, dayOf(monthEnd(month))),
        ),
      );
    const beforeThem = db
      .select({ id: entries.stintId, gain: entries.multiplied })
      .from(entries)
      .where(and(gt(entries.at, time), lt(entries.at, midnight)));
    const tooEarly = db
      .select({ id: entries.stintId, gain: sql<number>`-${entries.multiplied}` })
      .from(entries)
      .where(and(gte(entries.at, midnight), lte(entries.at, time)));
    const parts = unionAll(wholeDays, beforeThem, tooEarly).as("parts");
    const sums = db
      .select({ id: parts.id, gain: sql`sum(${parts.gain}::float8)`.as("gain") })
      .from(parts)
      .where(sql`${parts.id} > ${lastCancelled(month)}`)
      .groupBy(parts.id)
      .as("sums");
    return db
      .select({ ids: wholeColumn<number>(sums.id), gains: wholeColumn<number>(sums.gain) })
      .from(sums);
  },
  { planEachRun: true },
);

/**
 * Everyone's, by stint, which needs no join. `CorrectedGains` go before it. It takes the daily
 * totals from the nearest midnight on, so at most 12 hours of entries are read to put that right.
 */
export async function loadGainsAfter(
  db: Queryable,
  month: Month,
  after: Date,
): Promise<Map<number, number>> {
  const time = latest(after, shift(monthStart(month), -1));
  const midnight = floorTime(shift(time, DAY_MS / 2), DAY_MS);
  const { ids, gains } = only(
    await gainsAfter(db, month).execute({
      time: time.toISOString(),
      midnight: midnight.toISOString(),
      day: dayOf(midnight),
    }),
  );
  return new Map(ids.map((id, row) => [id, gains[row] ?? 0]));
}

const earnedAfter = reusable((db, month: Month, membershipIds: number[], timeCount: number) => {
  const sums = Array.from(
    { length: timeCount },
    (_, index) =>
      sql`coalesce(sum(${entries.multiplied}::float8) filter (where ${gt(entries.at, sql.placeholder(`${index}`))}), 0)`,
  );
  const isEarned = and(
    eq(entries.stintId, stints.id),
    stillCounts(month),
    ne(entries.cause, "adjustment"),
    gt(entries.at, sql.placeholder("earliest")),
  );
  // Stint by stint. As a join, Postgres may read the whole league's week.
  const earned = sql<
    number[]
  >`(select to_json(array[${sql.join(sums, sql`, `)}]) from ${entries} where ${isEarned})`;
  return db
    .select({ id: stints.membershipId, earned })
    .from(stints)
    .where(
      and(
        stintOverlaps(monthStart(month), monthEnd(month)),
        inArray(stints.membershipId, membershipIds),
      ),
    );
});

/** What these memberships earned by folding after each of the times. */
export async function loadEarnedAfter(
  db: Queryable,
  month: Month,
  corrected: CorrectedGains,
  membershipIds: number[],
  times: Date[],
): Promise<Map<number, number[]>> {
  const rows = await earnedAfter(db, month, membershipIds, times.length).execute({
    ...times.map((time) => time.toISOString()),
    earliest: new Date(Math.min(...times.map(Number))).toISOString(),
  });
  return new Map(
    [...groupBy(rows, ({ id }) => id)].map(([id, own]) => {
      const left = corrected.get(id)?.earned;
      const earned = (time: Date, index: number): number =>
        left ? sumAfter(left, time) : own.reduce((sum, row) => sum + (row.earned[index] ?? 0), 0);
      return [id, times.map(earned)];
    }),
  );
}
