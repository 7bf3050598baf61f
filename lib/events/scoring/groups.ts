import { and, isNull, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import { chunk } from "@/lib/core/collections";
import { DAY_MS, HOUR_MS } from "@/lib/core/time";
import { isListedIn } from "@/lib/events/entrants/find";
import type { SiteEvent } from "@/lib/events/event";
import { updateBulk } from "@/lib/platform/insert";
import { deal } from "@/lib/scoring/events/deal";
import { loadTimes } from "./facts";

const RECENT_MS = 7 * DAY_MS;

/** Each one's points a day over the last week, as far as the source was read in it. */
async function listUngrouped(
  tx: Queryable,
  event: SiteEvent,
): Promise<{ id: number; weight: number }[]> {
  const times = await loadTimes(tx, event);
  const until = times.at(-1) ?? 0;
  const since = times.find((time) => until - time <= RECENT_MS) ?? 0;
  const then = sql`coalesce((select points from source_readings where counter_id = c.id and points is not null
    and at <= ${new Date(since).toISOString()} order by at desc limit 1), c.first_points)`;
  const gain = sql<number>`coalesce((select greatest(0, c.points - ${then}) from source_counters c where c.id = entrants.counter_id), 0)::float8`;
  const rows = await tx
    .select({ id: entrants.id, gain })
    .from(entrants)
    .where(and(isListedIn(event.id), isNull(entrants.group)))
    .orderBy(entrants.id);
  return rows.map(({ id, gain }) => ({
    id,
    weight: Math.round((gain * DAY_MS) / Math.max(HOUR_MS, until - since)),
  }));
}

/** From the start on, gives a group to whoever has none. Nobody is ever moved again by this. */
export async function dealGroups(tx: Queryable, event: SiteEvent): Promise<void> {
  if (event.groups.length === 0 || !event.begunAt) return;
  const people = await listUngrouped(tx, event);
  if (people.length === 0) return;
  const loads = await tx
    .select({
      group: entrants.group,
      weight: sql<number>`sum(${entrants.weight})::float8`,
      members: sql<number>`count(*)::int`,
    })
    .from(entrants)
    .where(isListedIn(event.id))
    .groupBy(entrants.group);
  const dealt = deal(
    people,
    event.groups.map(
      (_, place) => loads.find(({ group }) => group === place) ?? { weight: 0, members: 0 },
    ),
  );
  for (const part of chunk([...dealt], 10_000))
    await updateBulk(
      tx,
      entrants,
      part.map(([{ id, weight }, group]) => ({ id, weight, group })),
    );
}
