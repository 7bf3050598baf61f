import { isDeepStrictEqual } from "node:util";
import { and, desc, eq, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { eventResults } from "@/db/schema/events";
import type { Write } from "@/lib/platform/write";
import type { SiteEvent } from "./event";

/** Best first. Stored for good: add to its end, but never change it. */
export type ResultRow = [
  entrantId: number,
  points: number,
  units: number,
  activeDays: number,
  excusedDays: number,
  qualified: boolean,
  group: number | null,
];

export type Revision = Omit<typeof eventResults.$inferSelect, "eventId" | "rows">;

export async function presentRows(db: Queryable, eventId: number): Promise<ResultRow[]> {
  const [found] = await db.execute<{ rows: ResultRow[] | null }>(sql`
    select json_agg(json_build_array(id, points, units, active_days, excused_days, qualified, "group") order by points desc, id) as rows
    from entrants where event_id = ${eventId} and is_listed`);
  return found?.rows ?? [];
}

/** Newest first. */
export function listRevisions(db: Queryable, eventId: number): Promise<Revision[]> {
  const { revision, storedAt, notes } = eventResults;
  return db
    .select({ revision, storedAt, notes })
    .from(eventResults)
    .where(eq(eventResults.eventId, eventId))
    .orderBy(desc(revision));
}

/** By default, the newest. */
export async function findEventResult(
  db: Queryable,
  eventId: number,
  revision?: number,
): Promise<{ revision: number; rows: ResultRow[] } | undefined> {
  const [result] = await db
    .select()
    .from(eventResults)
    .where(
      and(
        eq(eventResults.eventId, eventId),
        revision ? eq(eventResults.revision, revision) : undefined,
      ),
    )
    .orderBy(desc(eventResults.revision))
    .limit(1);
  return result && { revision: result.revision, rows: result.rows as ResultRow[] };
}

export async function storeResult(
  { tx, now, audit }: Write,
  event: SiteEvent,
  notes: string[],
): Promise<void> {
  const [rows, last] = [await presentRows(tx, event.id), await findEventResult(tx, event.id)];
  if (isDeepStrictEqual(rows, last?.rows)) return;
  const revision = (last?.revision ?? 0) + 1;
  await tx.insert(eventResults).values({ eventId: event.id, revision, storedAt: now, notes, rows });
  audit({ action: "result.store", subject: event.name, after: { revision, notes } });
}
