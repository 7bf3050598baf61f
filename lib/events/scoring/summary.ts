import { and, desc, eq, inArray, isNotNull, sql } from "drizzle-orm";
import { asArray } from "@/db/among";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import { isListedIn } from "@/lib/events/entrants/find";
import {
  NOBODY,
  readUntil,
  spanOf,
  type Headcount,
  type SiteEvent,
  type Summary,
} from "@/lib/events/event";
import { goalMarks, leadChanges, type Lead } from "@/lib/scoring/events/news";
import type { Days } from "@/lib/scoring/events/tally";

/** Whoever led on an earlier day is among these, or was noted as the leader at the time. */
const CONTENDERS = 100;

function total(rows: Headcount[]): Headcount {
  const sum = { ...NOBODY };
  for (const row of rows)
    for (const figure of Object.keys(NOBODY) as (keyof Headcount)[]) sum[figure] += row[figure];
  return sum;
}

export async function countEntrants(
  db: Queryable,
  event: SiteEvent,
): Promise<Omit<Summary, "leads" | "goalMarks">> {
  const thresholds = asArray(event.tiers.map(({ points }) => points));
  const rows = await db.execute<
    Record<keyof Headcount | "tier", number> & { group: number | null }
  >(sql`
    select "group", width_bucket(points, ${thresholds}::bigint[]) - 1 as tier, count(*)::int as entrants,
      (count(*) filter (where points > 0))::int as scoring, (count(*) filter (where qualified))::int as qualified,
      sum(points)::float8 as points, sum(units)::float8 as units
    from ${entrants} where event_id = ${event.id} and is_listed group by 1, 2`);
  return {
    ...total(rows),
    groups: event.groups.map((_, place) => total(rows.filter(({ group }) => group === place))),
    tiers: event.tiers.map((_, place) => total(rows.filter(({ tier }) => tier === place)).entrants),
    doubted: await db.$count(
      entrants,
      and(eq(entrants.eventId, event.id), isNotNull(entrants.questions)),
    ),
  };
}

async function findLeads(db: Queryable, event: SiteEvent, readAt: number): Promise<Lead[]> {
  const listed = isListedIn(event.id);
  const fields = { id: entrants.id, days: entrants.days, points: entrants.points };
  const top = await db
    .select(fields)
    .from(entrants)
    .where(listed)
    .orderBy(desc(entrants.points), entrants.id)
    .limit(CONTENDERS);
  const formerIds = event.summary.leads.flatMap(({ entrantId }) =>
    top.some(({ id }) => id === entrantId) ? [] : entrantId,
  );
  const former =
    formerIds.length > 0
      ? await db
          .select(fields)
          .from(entrants)
          .where(and(listed, inArray(entrants.id, formerIds)))
      : [];
  const contenders = [...top, ...former].map(({ id, days: stored, points }) => {
    const days = (stored ?? {}) as Days;
    return {
      id,
      days,
      corrected: Object.values(days).reduce((rest, [earned]) => rest - earned, points),
    };
  });
  return leadChanges(contenders, spanOf(event), readAt);
}

export async function summarise(db: Queryable, event: SiteEvent): Promise<Summary> {
  const counts = await countEntrants(db, event);
  const readAt = readUntil(event)?.getTime() ?? 0;
  return {
    ...counts,
    leads: await findLeads(db, event, readAt),
    goalMarks: goalMarks(
      event.summary.goalMarks,
      counts.points,
      event.goal,
      Math.min(readAt, spanOf(event).countsUntil - 1),
    ),
  };
}
