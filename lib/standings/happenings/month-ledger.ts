import { and, eq, sql, type SQL } from "drizzle-orm";
import { asArray } from "@/db/among";
import type { Queryable } from "@/db/client";
import { adjustments, entries, stints } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import { memberships } from "@/db/schema/roster";
import { monthlyTotals } from "@/db/schema/totals";
import { groupBy, only } from "@/lib/core/collections";
import { isInPlace } from "@/lib/ledger/carried";
import { stintOverlaps } from "@/lib/ledger/stints";
import { monthEnd, monthStart, type Month } from "@/lib/scoring/calendar";
import type { Member } from "@/lib/scoring/happenings/boards";
import { applyAdjustments, type Dated, guessedDays } from "@/lib/scoring/happenings/deductions";
import { startOfDay } from "@/lib/scoring/happenings/happening";
import { inMonth } from "../in-month";

export interface MonthStint {
  id: number;
  membershipId: number;
  /** Its multiplied points in the month. */
  total: number;
}

export interface Gain {
  membershipId: number;
  at: number;
  points: number;
  multiplied: number;
}

/** A month as it really went: without what a reset cancelled, or a deduction took back. */
export interface MonthLedger {
  members: Member[];
  /** All that no reset has cancelled. */
  stints: MonthStint[];
  /** Those whose entries can be taken as they are. */
  plainStints: MonthStint[];
  /** The whole month of the members who have adjustments. */
  adjusted: (Gain & { isEarned: boolean; isExact: boolean })[];
  lastAdjustedAt: number;
}

const isReset = sql<boolean | null>`${stints.id} <= ${months.resetThroughStintId}`;

function totalOfMonth(month: Month): SQL | undefined {
  return and(eq(monthlyTotals.stintId, stints.id), eq(monthlyTotals.month, month));
}

/** For SQL: the ids as an array, in one parameter. */
export function idArray(rows: readonly { id: number }[]): SQL {
  return sql`${asArray(rows.map(({ id }) => id))}::text::int[]`;
}

/**
 * For a subquery that runs once for each `stint`: its entries in a stretch of time. The times are
 * hidden from the planner, which takes the last hour for empty and would read all of it for each.
 */
export function ofStintBetween(from: number, to: number): SQL {
  const hidden = (time: number): SQL => sql`(select ${new Date(time).toISOString()}::timestamptz)`;
  return sql`stint_id = stint.id and at >= ${hidden(from)} and at < ${hidden(to)}`;
}

/** The stints' net gains in order of time, without adjustments. */
export async function loadStintGains(
  db: Queryable,
  wanted: readonly MonthStint[],
  from: number,
  to: number,
): Promise<Gain[]> {
  if (wanted.length === 0 || from >= to) return [];
  const owners = new Map(wanted.map(({ id, membershipId }) => [id, membershipId]));
  const rows = await db.execute<{ id: number; at: number; points: number; multiplied: number }>(sql`
    select id, gain.* from unnest(${idArray(wanted)}) as stint (id) cross join lateral (
      select round(date_part('epoch', at) * 1000) as at,
        sum(points)::float8 as points, sum(multiplied)::float8 as multiplied
      from entries where ${ofStintBetween(from, to)} and cause <> 'adjustment'
      group by entries.at having sum(points) <> 0 or sum(multiplied) <> 0) as gain
    order by gain.at, id`);
  return rows.map(({ id, ...gain }) => ({ ...gain, membershipId: owners.get(id) ?? 0 }));
}

function adjust(membershipId: number, gains: Gain[], changes: Gain[]): MonthLedger["adjusted"] {
  return (["points", "multiplied"] as const).flatMap((figure) => {
    const dated = (rows: Gain[]): Dated[] =>
      rows.map((row) => ({ at: row.at, amount: row[figure] }));
    const { earned, granted } = applyAdjustments(dated(gains), dated(changes));
    const guessed = figure === "points" ? guessedDays(dated(gains), earned) : [];
    return [...earned, ...granted].map(({ at, amount }, index) => ({
      membershipId,
      at,
      points: 0,
      multiplied: 0,
      [figure]: amount,
      isEarned: index < earned.length,
      isExact: !guessed.includes(startOfDay(at)),
    }));
  });
}

/** In order. All that a reset leaves on a stint is what was adjusted afterwards, which is its total. */
async function loadAdjustments(db: Queryable, month: Month): Promise<Gain[]> {
  const rows = await db
    .select({
      stintId: stints.id,
      membershipId: stints.membershipId,
      at: entries.at,
      own: { points: entries.points, multiplied: entries.multiplied },
      total: { points: monthlyTotals.points, multiplied: monthlyTotals.multiplied },
      isReset,
    })
    .from(adjustments)
    .innerJoin(entries, eq(entries.id, adjustments.entryId))
    .innerJoin(stints, eq(stints.id, entries.stintId))
    .innerJoin(monthlyTotals, totalOfMonth(month))
    .leftJoin(months, eq(months.month, month))
    .where(
      and(isInPlace, inMonth(entries.at, month), stintOverlaps(monthStart(month), monthEnd(month))),
    )
    .orderBy(entries.id);
  const lastOf = new Map(rows.map((row) => [row.stintId, row]));
  return rows
    .filter((row) => !row.isReset || lastOf.get(row.stintId) === row)
    .map(({ membershipId, at, own, total, isReset }) => ({
      membershipId,
      at: at.getTime(),
      ...(isReset ? total : own),
    }));
}

export async function loadMonthLedger(db: Queryable, month: Month): Promise<MonthLedger> {
  const [start, end] = [monthStart(month), monthEnd(month)];
  const rows = await db
    .select({
      id: stints.id,
      from: stints.startedAt,
      key: stints.categoryKey,
      membershipId: stints.membershipId,
      participantId: memberships.participantId,
      teamId: memberships.teamId,
      leftAt: memberships.leftAt,
      total: sql`coalesce(${monthlyTotals.multiplied}, 0)`.mapWith(Number),
      isReset,
    })
    .from(stints)
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .leftJoin(months, eq(months.month, month))
    .leftJoin(monthlyTotals, totalOfMonth(month))
    .where(stintOverlaps(start, end))
    .orderBy(stints.startedAt, stints.id);
  const members = [...groupBy(rows, (row) => row.membershipId).values()].map((own): Member => {
    const { membershipId, participantId, teamId, leftAt } = only(own);
    const categories = own.map(({ from, key }) => ({ from: from.getTime(), key }));
    return { membershipId, participantId, teamId, leftAt: leftAt?.getTime() ?? null, categories };
  });

  const counted = rows.filter(({ isReset }) => !isReset);
  const all = await loadAdjustments(db, month);
  const changes = groupBy(all, (change) => change.membershipId);
  const theirs = counted.filter(({ membershipId }) => changes.has(membershipId));
  const gains = groupBy(
    await loadStintGains(db, theirs, start.getTime(), end.getTime()),
    (gain) => gain.membershipId,
  );
  return {
    members,
    stints: counted,
    plainStints: counted.filter(({ membershipId }) => !changes.has(membershipId)),
    adjusted: [...changes].flatMap(([id, own]) => adjust(id, gains.get(id) ?? [], own)),
    lastAdjustedAt: all.reduce((last, { at }) => Math.max(last, at), -Infinity),
  };
}
