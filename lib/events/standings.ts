import { and, desc, eq, gt, lte, ne, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import { isPrintable } from "@/lib/core/fields";
import { rankByScore } from "@/lib/scoring/rank";
import type { Days, Tally } from "@/lib/scoring/events/tally";
import { isListedIn } from "./entrants/find";
import { loadNames, type Named } from "./entrants/names";
import type { Headcount, SiteEvent } from "./event";
import { findEventResult } from "./results";

// Entrants are indexed by points, so the top of a long list costs what that of a short one does.

export interface StandingRow extends Named, Tally {
  /** Equal points share one. */
  rank: number;
  group: number | null;
  /** A doubtful gain waits for the organiser. */
  isDoubted: boolean;
  /** The points of the day that was asked for, and otherwise 0. */
  dayPoints: number;
}

export interface Selection {
  limit: number;
  offset?: number;
  search?: string;
  group?: number;
  day?: number;
}

export interface StandingsPage {
  total: number;
  rows: StandingRow[];
}

/** The place that they have, or would have, among the others. */
export async function rankOf(
  db: Queryable,
  { id, eventId, points }: Pick<StandingRow, "id" | "eventId" | "points">,
): Promise<number> {
  return (
    1 +
    (await db.$count(
      entrants,
      and(isListedIn(eventId), gt(entrants.points, points), ne(entrants.id, id)),
    ))
  );
}

/** People type a space for an underscore, and the other way round. */
function matching(search: string): SQL {
  const plain = (text: SQL): SQL => sql`lower(translate(${text}, ' _', ''))`;
  return isPrintable(search)
    ? sql`strpos(${plain(sql`name`)}, ${plain(sql`${search}::text`)}) > 0`
    : sql`false`;
}

function columns(day: number | undefined): SQL {
  // Looking one day up parses all of an entrant's, which is slow over a whole list.
  const dayPoints =
    day === undefined ? sql`0` : sql`coalesce((days -> ${String(day)}::text ->> 0)::float8, 0)`;
  return sql`id, event_id as "eventId", name, points::float8, units::float8, active_days as "activeDays",
    excused_days as "excusedDays", qualified, "group", questions is not null as "isDoubted",
    ${dayPoints} as "dayPoints"`;
}

type Unranked = Omit<StandingRow, "rank">;

async function loadFiltered(
  db: Queryable,
  eventId: number,
  { limit, offset = 0, search, group, day }: Selection,
): Promise<StandingsPage> {
  const filter = and(
    search ? matching(search) : undefined,
    group === undefined ? undefined : sql`"group" = ${group}`,
  );
  const rows = await db.execute<StandingRow & Record<string, unknown>>(sql`
    select ${columns(day)}, rank from (
      select id, rank::int from (
        select id, name, "group", rank() over (order by points desc) from ${entrants} where ${isListedIn(eventId)}) ranked
      where ${filter} order by rank, id limit ${limit} offset ${offset}) wanted
    join ${entrants} using (id) order by rank, id`);
  return { rows: [...rows], total: await db.$count(entrants, and(isListedIn(eventId), filter)) };
}

/** Best first. A search or a group keeps the ranks of the whole event. */
export async function loadStandings(
  db: Queryable,
  event: SiteEvent,
  selection: Selection,
): Promise<StandingsPage> {
  const { limit, offset = 0, search, group, day } = selection;
  if (search || group !== undefined) return loadFiltered(db, event.id, selection);
  const found = await db.execute<Unranked & Record<string, unknown>>(sql`
    select ${columns(day)} from (
      select * from ${entrants} where ${isListedIn(event.id)} order by points desc, id limit ${limit} offset ${offset}) page
    order by page.points desc, id`);
  let rank = offset > 0 && found[0] ? await rankOf(db, found[0]) : 1;
  const rows = found.map((row, index) => {
    if (index > 0 && row.points !== found[index - 1]?.points) rank = offset + index + 1;
    return Object.assign(row, { rank });
  });
  return { rows, total: event.summary.entrants };
}

/** All of a stored result, under today's names. */
export async function loadRevision(
  db: Queryable,
  event: SiteEvent,
  revision: number,
): Promise<StandingRow[] | undefined> {
  const result = await findEventResult(db, event.id, revision);
  if (!result) return undefined;
  const nameOf = await loadNames(
    db,
    result.rows.map(([id]) => id),
  );
  return rankByScore(
    result.rows.map(([id, points, units, activeDays, excusedDays, qualified, group]) => ({
      ...nameOf(id),
      ...{ points, units, activeDays, excusedDays, qualified, group },
      isDoubted: false,
      dayPoints: 0,
      score: { multiplied: points },
    })),
  );
}

export interface Neighbour extends Named {
  rank: number;
  gap: number;
}

export interface Place {
  rank: number;
  above: Neighbour | null;
  below: Neighbour | null;
}

export async function loadPlace(
  db: Queryable,
  entrant: Named & { points: number },
): Promise<Place> {
  const { id, eventId, name, points } = entrants;
  const nearest = async (side: SQL, order: SQL[]): Promise<Neighbour | null> => {
    const [row] = await db
      .select({ id, eventId, name, points })
      .from(entrants)
      .where(and(isListedIn(entrant.eventId), side, ne(id, entrant.id)))
      .orderBy(...order)
      .limit(1);
    if (!row) return null;
    const { points: theirs, ...named } = row;
    return { ...named, rank: await rankOf(db, row), gap: Math.abs(theirs - entrant.points) };
  };
  const [rank, above, below] = await Promise.all([
    rankOf(db, entrant),
    nearest(gt(points, entrant.points), [sql`${points}`, desc(id)]),
    nearest(lte(points, entrant.points), [desc(points), sql`${id}`]),
  ]);
  return { rank, above, below };
}

export interface GroupRow extends Headcount {
  place: number;
  name: string;
  rank: number;
}

/** Best first. */
export function rankGroups({ groups, summary }: SiteEvent): GroupRow[] {
  const rows = summary.groups.map((count, place) => ({
    ...count,
    place,
    name: groups[place] ?? "",
    score: { multiplied: count.points },
  }));
  return rankByScore(rows).map(({ score, gapToLeader, gapToNext, ...row }) => row);
}

/** The leaders, with what they earned on each day. */
export async function loadLeaders(
  db: Queryable,
  eventId: number,
  limit: number,
): Promise<(Named & { points: number; days: Days })[]> {
  const { id, name, points, days } = entrants;
  const rows = await db
    .select({ id, name, points, days })
    .from(entrants)
    .where(and(isListedIn(eventId), gt(points, 0)))
    .orderBy(desc(points), id)
    .limit(limit);
  return rows.map((row) => ({ ...row, eventId, days: (row.days ?? {}) as Days }));
}

/** Whoever has no rank, but a page that says why: disqualified, or with all their points on hold. */
export function findUnlisted(
  db: Queryable,
  eventId: number,
  search: string,
  everyone: boolean,
): Promise<Named[]> {
  const { id, name, isListed, signedUpAt } = entrants;
  return db
    .select({ id, name, eventId: entrants.eventId })
    .from(entrants)
    .where(
      and(
        eq(entrants.eventId, eventId),
        eq(isListed, false),
        everyone ? undefined : sql`${signedUpAt} is not null`,
        matching(search),
      ),
    )
    .orderBy(id)
    .limit(10);
}
