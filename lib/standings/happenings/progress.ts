import { max, min, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { stints } from "@/db/schema/ledger";
import { results } from "@/db/schema/months";
import { only } from "@/lib/core/collections";
import { DAY_MS } from "@/lib/core/time";
import { store } from "@/lib/platform/settings/store";
import { monthOf, monthRange, monthStart, type Month } from "@/lib/scoring/calendar";
import { startOfDay } from "@/lib/scoring/happenings/happening";

// Entries, stints and results are only ever added, so their newest ids say what is new. No way of
// changing a score can forget to tell the list.

/** What a month has to have derived again. */
export interface Work {
  /** The time of the earliest change to a score or a board. */
  leadsFrom?: number;
  days?: boolean;
  /** Joins and corrections. */
  changes?: boolean;
  result?: boolean;
}

interface Newest {
  entryId: number;
  stintId: number;
  results: number;
}

export interface Progress {
  /** When the list was begun. What is older is history, and is not announced. */
  since: number;
  /** Counts the saves, so that each state has a job of its own. */
  turn: number;
  /** Null to derive everything. */
  seen: (Newest & { at: number; revisions: Record<Month, number> }) | null;
  /** When waiting adds something: at midnight, or as a lead settles. */
  nextAt: number;
  todo: Record<Month, Work>;
}

export interface Position {
  progress: Progress | null;
  newest: Newest;
}

const KEY = "happenings";

/** One query of indexes, since it is asked at every tick. */
export async function loadPosition(db: Queryable): Promise<Position> {
  const { progress, ...newest } = only(
    await db.execute<{ [Key in keyof Newest]: number } & { progress: string | null }>(sql`
      select (select value from settings where key = ${KEY}) as progress,
        (select coalesce(max(id), 0) from entries)::float8 as "entryId",
        (select coalesce(max(id), 0) from stints) as "stintId",
        (select count(*) from results)::int as results`),
  );
  return { progress: progress === null ? null : (JSON.parse(progress) as Progress), newest };
}

export function storeProgress(tx: Queryable, progress: Progress): Promise<void> {
  return store(tx, KEY, progress);
}

export function isBehind({ progress, newest }: Position, now: number): boolean {
  if (!progress?.seen) return newest.stintId > 0;
  const { seen, nextAt, todo } = progress;
  return (
    now >= nextAt ||
    Object.keys(todo).length > 0 ||
    seen.entryId !== newest.entryId ||
    seen.stintId !== newest.stintId ||
    seen.results !== newest.results
  );
}

interface Change {
  at: number;
  work: Work;
  /** Whether later months depend on it too. */
  carries?: boolean;
}

async function changesSince(db: Queryable, seen: Newest, now: number): Promise<Change[]> {
  const rows = await db.execute<{ at: number; madeAt: number | null; isRoster: boolean }>(sql`
    select round(date_part('epoch', min(case when cause in ('adjustment', 'reset') then month else at end)) * 1000) as at,
      round(date_part('epoch', min(recorded_at) filter (where cause = 'adjustment' or amendment = 'decision')) * 1000) as "madeAt",
      false as "isRoster"
    from entries, lateral (select date_trunc('month', at at time zone 'UTC') at time zone 'UTC' as month) as its
    where id > ${seen.entryId} and (points <> 0 or multiplied <> 0) group by month
    union all
    select round(date_part('epoch', min(started_at)) * 1000), null, true
    from stints where id > ${seen.stintId} having count(*) > 0`);
  return rows.flatMap(({ at, madeAt, isRoster }): Change[] => [
    { at, work: { leadsFrom: at, ...(isRoster && { changes: true }) }, carries: isRoster },
    ...(at < startOfDay(now) ? [{ at, work: { days: true }, carries: true }] : []),
    ...(madeAt === null ? [] : [{ at: madeAt, work: { changes: true }, carries: true }]),
  ]);
}

async function allHistory(db: Queryable, now: number): Promise<Change[]> {
  const [first] = await db.select({ at: min(stints.startedAt) }).from(stints);
  const at = Math.min(first?.at?.getTime() ?? now, now);
  return [{ at, work: { leadsFrom: 0, days: true, changes: true, result: true }, carries: true }];
}

async function loadRevisions(db: Queryable): Promise<Record<Month, number>> {
  const rows = await db
    .select({ month: results.month, revision: max(results.revision) })
    .from(results)
    .groupBy(results.month);
  return Object.fromEntries(rows.map(({ month, revision }) => [month, revision ?? 0]));
}

/** The progress, with all that is new since it was stored added to its work. */
export async function planWork(
  db: Queryable,
  { progress, newest }: Position,
  now: number,
): Promise<Progress> {
  const { since = now, turn = 0, seen = null, nextAt = 0 } = progress ?? {};
  const changes = await (seen ? changesSince(db, seen, now) : allHistory(db, now));
  const revisions = seen?.results === newest.results ? seen.revisions : await loadRevisions(db);
  for (const [month, revision] of Object.entries(revisions)) {
    if (revision !== seen?.revisions[month])
      changes.push({ at: monthStart(month).getTime(), work: { result: true } });
  }
  if (seen && now >= nextAt) {
    const work = { leadsFrom: now, ...(seen.at < startOfDay(now) && { days: true }) };
    changes.push({ at: seen.at, work, carries: true });
  }

  const todo = { ...progress?.todo };
  const current = monthOf(new Date(now));
  for (const { at, work, carries } of changes) {
    const first = monthOf(new Date(at));
    for (const month of carries ? monthRange(first, current) : first <= current ? [first] : []) {
      const leadsFrom = Math.min(todo[month]?.leadsFrom ?? Infinity, work.leadsFrom ?? Infinity);
      todo[month] = { ...todo[month], ...work, ...(leadsFrom < Infinity && { leadsFrom }) };
    }
  }
  return {
    since,
    turn: turn + 1,
    seen: { ...newest, at: now, revisions },
    nextAt: seen && now < nextAt ? nextAt : startOfDay(now) + DAY_MS,
    todo,
  };
}
