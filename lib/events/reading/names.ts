import { and, eq, inArray, isNull, lte, ne, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { claims, entrants } from "@/db/schema/entrants";
import { events } from "@/db/schema/events";
import { rigs } from "@/db/schema/rigs";
import { sourceCounters, sources } from "@/db/schema/sources";
import { groupBy, only } from "@/lib/core/collections";
import { shift } from "@/lib/core/time";
import type { Source } from "@/lib/events/event";
import { ERASED_NAME } from "@/lib/events/words";
import { updateBulk } from "@/lib/platform/insert";
import { LEAD_MS } from "@/lib/scoring/events/span";

// Where rows are known by an id, a name is only ever a copy of the newest that the source gave.

/** What an entrant with this counter is called. */
export const NAME_OF_COUNTER: SQL<string> = sql`case when ${sourceCounters.name} = '' then ${ERASED_NAME}
  else coalesce(${sourceCounters.name}, ${sourceCounters.key}) end`;

/** In past events too. An empty name erases it, and their contact and rigs with it. */
async function renameInList(
  tx: Queryable,
  sourceId: number,
  renamed: { id: number; name: string }[],
): Promise<void> {
  await updateBulk(tx, sourceCounters, renamed);
  const changed = await tx
    .update(entrants)
    .set({
      name: NAME_OF_COUNTER,
      contact: sql`case when ${sourceCounters.name} <> '' then ${entrants.contact} end`,
    })
    .from(sourceCounters)
    .where(
      and(
        inArray(
          entrants.eventId,
          tx.select({ id: events.id }).from(events).where(eq(events.sourceId, sourceId)),
        ),
        eq(sourceCounters.id, entrants.counterId),
        inArray(
          sourceCounters.id,
          renamed.map(({ id }) => id),
        ),
      ),
    )
    .returning({ id: entrants.id, name: sourceCounters.name });
  const erased = changed.flatMap(({ id, name }) => (name ? [] : id));
  await tx.delete(claims).where(inArray(claims.entrantId, erased));
  await tx.delete(rigs).where(inArray(rigs.entrantId, erased));
}

/** Those who are no longer in the list, and may have deleted their account. */
export async function listAbsentKeys(db: Queryable, sourceId: number): Promise<string[]> {
  const { key, isPresent, name } = sourceCounters;
  const rows = await db
    .select({ key })
    .from(sourceCounters)
    .where(and(eq(sourceCounters.sourceId, sourceId), eq(isPresent, false), ne(name, "")));
  return rows.map((row) => row.key);
}

function onSameProject({ kind, url, of }: Source): SQL | undefined {
  return and(eq(sources.kind, kind), eq(sources.url, url), eq(sources.of, of));
}

/** Whether a list of this project that is being read still has the account. */
export async function isStillRead(
  db: Queryable,
  source: Source,
  key: string,
  now: Date,
): Promise<boolean> {
  const rows = await db
    .select({ id: events.id })
    .from(events)
    .innerJoin(sources, eq(sources.id, events.sourceId))
    .innerJoin(sourceCounters, eq(sourceCounters.sourceId, sources.id))
    .where(
      and(
        onSameProject(source),
        isNull(events.closedAt),
        isNull(events.deletedAt),
        lte(events.startsAt, shift(now, LEAD_MS)),
        eq(sourceCounters.key, key),
        eq(sourceCounters.isPresent, true),
      ),
    )
    .limit(1);
  return rows.length > 0;
}

/** From every list of the same project. */
export async function eraseNames(tx: Queryable, source: Source, keys: string[]): Promise<void> {
  const rows = await tx
    .select({ id: sourceCounters.id, sourceId: sourceCounters.sourceId })
    .from(sourceCounters)
    .innerJoin(sources, eq(sources.id, sourceCounters.sourceId))
    .where(and(onSameProject(source), inArray(sourceCounters.key, keys.slice(0, 10_000))));
  for (const [sourceId, own] of groupBy(rows, (row) => row.sourceId))
    await renameInList(
      tx,
      sourceId,
      own.map(({ id }) => ({ id, name: "" })),
    );
}

/** Takes the names of a new reading. An empty one is that of a deleted account. */
export async function renameCounters(
  tx: Queryable,
  sourceId: number,
  renamed: { id: number; name: string }[],
): Promise<void> {
  await renameInList(tx, sourceId, renamed);
  const ids = renamed.flatMap(({ id, name }) => (name ? [] : id));
  if (ids.length === 0) return;
  const erased = await tx
    .select({ key: sourceCounters.key })
    .from(sourceCounters)
    .where(inArray(sourceCounters.id, ids));
  const source = only(await tx.select().from(sources).where(eq(sources.id, sourceId)));
  await eraseNames(
    tx,
    source,
    erased.map(({ key }) => key),
  );
}
