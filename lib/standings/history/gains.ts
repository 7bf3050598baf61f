import { and, eq, gte, inArray, lt, ne, sql, type AnyColumn, type SQL } from "drizzle-orm";
import type { PgSelect } from "drizzle-orm/pg-core";
import { wholeColumn } from "@/db/by-column";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { entries, stints } from "@/db/schema/ledger";
import { memberships } from "@/db/schema/roster";
import { dailyTotals, monthlyTotals } from "@/db/schema/totals";
import { only } from "@/lib/core/collections";
import { dayOf } from "@/lib/core/time";
import { stintOverlaps } from "@/lib/ledger/stints";
import { hasEstimate, scoreSums } from "@/lib/ledger/sums";
import { monthOf, monthStart, type Month } from "@/lib/scoring/calendar";
import type { Score } from "@/lib/scoring/score";
import type { Resolution } from "./period";

export interface Subject {
  kind: "team" | "participant";
  id: number;
}

export interface Gain extends Score {
  /** The bucket's start, in milliseconds. */
  start: number;
  /** The team or membership that the rows are grouped by. */
  ownerId: number;
  estimated: boolean;
}

export interface GainQuery {
  resolution: Resolution;
  from: Date;
  to: Date;
  by: "team" | "membership";
  /** Everyone, without it. */
  of?: { kind: keyof typeof OWNER; ids: number[] };
  /** Leaves out the entries that cancel a month so far. Only the entries themselves can tell. */
  withoutResets?: boolean;
}

export const OWNER = {
  team: memberships.teamId,
  participant: memberships.participantId,
  membership: memberships.id,
};

export function bucketOf(time: AnyColumn, resolution: Resolution): SQL<number> {
  return sql`date_part('epoch', date_trunc(${sql.raw(`'${resolution}'`)}, ${time} at time zone 'UTC')) * 1000`.mapWith(
    Number,
  );
}

export const entryMonth = sql<Month>`to_char(${entries.at} at time zone 'UTC', 'YYYY-MM')`;

interface Source {
  table: typeof entries | typeof dailyTotals | typeof monthlyTotals;
  start: SQL<number>;
  filter: SQL | undefined;
}

/** Hours come from the entries; days and months from the rollups, so long histories cost no more. */
function sourceOf({ resolution, from, to, of, withoutResets }: GainQuery): Source {
  const { table, start, inRange } = {
    hour: {
      table: entries,
      start: bucketOf(entries.at, resolution),
      inRange: and(
        gte(entries.at, from),
        lt(entries.at, to),
        withoutResets ? ne(entries.cause, "reset") : undefined,
      ),
    },
    day: {
      table: dailyTotals,
      start: sql`date_part('epoch', ${dailyTotals.day}) * 1000`.mapWith(Number),
      inRange: and(gte(dailyTotals.day, dayOf(from)), lt(dailyTotals.day, dayOf(to))),
    },
    month: {
      table: monthlyTotals,
      start: sql`date_part('epoch', (${monthlyTotals.month} || '-01')::date) * 1000`.mapWith(
        Number,
      ),
      inRange: and(gte(monthlyTotals.month, monthOf(from)), lt(monthlyTotals.month, monthOf(to))),
    },
  }[withoutResets ? "hour" : resolution];
  // By month: an adjustment can be dated later in the month than its stint's end.
  const couldHaveEntries = stintOverlaps(monthStart(monthOf(from)), to);
  return {
    table,
    start,
    filter: and(couldHaveEntries, inRange, of && inArray(OWNER[of.kind], of.ids)),
  };
}

function joinSource<Query extends PgSelect>(ofStints: Query, { table, filter }: Source): Query {
  ofStints
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .innerJoin(table, eq(table.stintId, stints.id))
    .where(filter);
  return ofStints;
}

const gains = reusable((db, query: GainQuery) => {
  const source = sourceOf(query);
  const { table, start } = source;
  const ownerId = OWNER[query.by];
  const selection = db
    .select({
      start,
      ownerId,
      ...scoreSums(table),
      estimated: table === entries ? hasEstimate : sql<boolean>`bool_or(${table.estimated})`,
    })
    .from(stints);
  return joinSource(selection.$dynamic(), source).groupBy(start, ownerId).orderBy(start, ownerId);
});

export async function loadGains(db: Queryable, query: GainQuery): Promise<Gain[]> {
  return gains(db, query).execute();
}

export type GainColumns = Record<"start" | "ownerId" | "points" | "multiplied", number[]>;

const gainColumns = reusable((db, query: GainQuery) => {
  const source = sourceOf(query);
  const { table, start } = source;
  const selection = db
    .select({
      start: wholeColumn<number>(sql`(${start})::bigint`),
      ownerId: wholeColumn<number>(OWNER[query.by]),
      points: wholeColumn<number>(table.points),
      multiplied: wholeColumn<number>(table.multiplied),
    })
    .from(stints);
  return joinSource(selection.$dynamic(), source);
});

/** The same gains, not summed and in no order, which is quicker for a caller who adds them up. */
export async function loadGainColumns(db: Queryable, query: GainQuery): Promise<GainColumns> {
  return only(await gainColumns(db, query).execute());
}
