import { eq, gt, like, sql, type SQL } from "drizzle-orm";
import { eventResults, events } from "@/db/schema/events";
import { settings } from "@/db/schema/site";
import { sourceCounters, sourceReadings, sources, sourceTimes } from "@/db/schema/sources";
import { HOUR_MS, shift } from "@/lib/core/time";
import { listOpenEvents } from "@/lib/events/event";
import { scoreAllAgain } from "@/lib/events/scoring/roll";
import type { Write } from "@/lib/platform/write";

/**
 * After this host's clock ran ahead: forgets readings that it misdated, and opens the events that it
 * closed. The next reading brings their points again.
 */
export async function rewindEvents({ tx, now }: Write): Promise<void> {
  // A file may be dated a little ahead of a clock that is right.
  const limit = shift(now, 2 * HOUR_MS);
  const misdated = await tx.delete(sourceTimes).where(gt(sourceTimes.at, limit)).returning();
  const early = await tx
    .update(events)
    .set({ closedAt: null })
    .where(gt(events.closedAt, now))
    .returning({ id: events.id });
  await tx.update(events).set({ begunAt: null }).where(gt(events.startsAt, now));
  for (const { id } of early) await tx.delete(eventResults).where(eq(eventResults.eventId, id));
  if (misdated.length + early.length === 0) return;

  await tx.delete(sourceReadings).where(gt(sourceReadings.at, limit));
  const isNew = gt(sourceCounters.firstAt, limit);
  await tx.execute(
    sql`update entrants set counter_id = null where counter_id in (select id from ${sourceCounters} where ${isNew})`,
  );
  await tx.delete(sourceCounters).where(isNew);
  const newest = (column: string, filter = sql``): SQL =>
    sql`(select ${sql.raw(column)} from source_readings r where counter_id = source_counters.id ${filter} order by at desc limit 1)`;
  const read = sql`and r.points is not null`;
  for (const sourceId of new Set(misdated.map((time) => time.sourceId))) {
    await tx
      .update(sourceCounters)
      .set({
        points: sql`coalesce(${newest("points", read)}, first_points)`,
        units: sql`coalesce(${newest("units", read)}, first_units)`,
        movedAt: newest("at", read),
        isPresent: sql`coalesce(${newest("r.points is not null")}, true)`,
      })
      .where(eq(sourceCounters.sourceId, sourceId));
    const readAt = sql`(select max(at) from source_times where source_id = sources.id)`;
    await tx.update(sources).set({ readAt }).where(eq(sources.id, sourceId));
  }
  await tx.delete(settings).where(like(settings.key, "feed:%"));
  for (const { id } of await listOpenEvents(tx)) await scoreAllAgain(tx, id, { fromScratch: true });
}
