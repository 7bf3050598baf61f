import { and, eq, gt, isNull, notExists, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import { events } from "@/db/schema/events";
import { sourceCounters } from "@/db/schema/sources";
import { latest } from "@/lib/core/time";
import type { SiteEvent } from "@/lib/events/event";
import { NAME_OF_COUNTER } from "@/lib/events/reading/names";

// Who is in an event, and who has to be scored.

/** Gives those who were entered before their first points the counter that they now have. */
export async function linkCounters(tx: Queryable, { id, sourceId }: SiteEvent): Promise<void> {
  const theirs = sql`from ${sourceCounters} where ${sourceCounters.sourceId} = ${sourceId} and ${sourceCounters.key} = ${entrants.key}`;
  await tx.execute(sql`
    update ${entrants} set (counter_id, name, is_unsettled) = (select ${sourceCounters.id}, ${NAME_OF_COUNTER}, true ${theirs})
    where ${and(eq(entrants.eventId, id), isNull(entrants.counterId))} and (select true ${theirs})`);
}

/** Where everyone competes: enters whoever has moved since the start. */
export async function enterMovers(
  tx: Queryable,
  { id, sourceId, startsAt, scoredUntil }: SiteEvent,
): Promise<void> {
  const isNew = and(
    eq(sourceCounters.sourceId, sourceId),
    gt(sourceCounters.movedAt, latest(startsAt, scoredUntil ?? startsAt)),
  );
  // `offset 0` keeps the planner to the index, whatever it guesses of a table that has just been filled.
  const theirRow = sql`(select from ${entrants} where ${entrants.eventId} = ${id} and ${entrants.key} = ${sourceCounters.key} offset 0)`;
  await tx.execute(sql`
    insert into ${entrants} (event_id, key, counter_id, name, is_listed)
    select ${id}::int, ${sourceCounters.key}, ${sourceCounters.id}, ${NAME_OF_COUNTER}, false
    from ${sourceCounters} where ${and(isNew, notExists(theirRow))} order by ${sourceCounters.id}`);
}

/** The event's job does it. `fromScratch` if what the checkpoints rest on has changed. */
export async function scoreAllAgain(
  tx: Queryable,
  eventId: number,
  { fromScratch = false } = {},
): Promise<void> {
  await tx
    .update(events)
    .set({ scoredUntil: null, version: sql`${events.version} + 1` })
    .where(eq(events.id, eventId));
  if (fromScratch)
    await tx
      .update(entrants)
      .set({ checkpoint: null, checkpointAt: null })
      .where(eq(entrants.eventId, eventId));
}

/** The entrants whose score a new reading can have changed, in order. */
export async function listToScore(
  db: Queryable,
  { id, startsAt, scoredUntil }: SiteEvent,
  afterId: number,
): Promise<number[]> {
  const movedAt = sql`(select moved_at from ${sourceCounters} c where c.id = ${entrants.counterId})`;
  // Nobody is replayed before the first reading from the start on.
  const mayDiffer =
    scoredUntil && scoredUntil >= startsAt
      ? sql`(${entrants.isUnsettled} or ${movedAt} > ${scoredUntil.toISOString()})`
      : undefined;
  const rows = await db.execute<{ ids: number[] }>(sql`
    select coalesce(json_agg(id order by id), '[]') as ids from ${entrants}
    where ${and(eq(entrants.eventId, id), gt(entrants.id, afterId), mayDiffer)}`);
  return rows[0]?.ids ?? [];
}
