import { isDeepStrictEqual } from "node:util";
import { eq, inArray, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import { chunk } from "@/lib/core/collections";
import { listEvents, readUntil, type SiteEvent } from "@/lib/events/event";
import { checkDraws } from "@/lib/events/draws/seed";
import { findEventResult, presentRows } from "@/lib/events/results";
import { shownName } from "@/lib/events/shown-name";
import { loadCourse, loadEntrants } from "./facts";
import { scoreEntrant } from "./score";
import { countEntrants } from "./summary";

const ENTRANTS_AT_ONCE = 200;
const MOST_PROBLEMS = 100;
const DERIVED = [
  "points",
  "units",
  "activeDays",
  "excusedDays",
  "qualified",
  "isListed",
  "days",
  "questions",
] as const;

async function checkEntrants(db: Queryable, event: SiteEvent): Promise<string[]> {
  const course = await loadCourse(db, event);
  const all = await db
    .select({ id: entrants.id })
    .from(entrants)
    .where(eq(entrants.eventId, event.id));
  const problems: string[] = [];
  for (const ids of chunk(
    all.map(({ id }) => id),
    ENTRANTS_AT_ONCE,
  )) {
    const rows = new Map(
      (await db.select().from(entrants).where(inArray(entrants.id, ids))).map((row) => [
        row.id,
        row,
      ]),
    );
    for (const record of await loadEntrants(db, course, ids, { fromScratch: true })) {
      const {
        standing,
        changes: [change],
      } = scoreEntrant(event, course, record);
      const row = rows.get(record.id);
      const stored = { ...row, days: row?.days ?? {} };
      const wrong = DERIVED.find(
        (field) => JSON.stringify(stored[field]) !== JSON.stringify(standing[field]),
      );
      const name = shownName(row?.name ?? "");
      if (change)
        problems.push(
          `a replay of ${name} differs from the ledger at ${new Date(change.at).toISOString()}, by ${change.points} points and ${change.units} WUs`,
        );
      else if (wrong)
        problems.push(
          `${name} has ${wrong} ${JSON.stringify(stored[wrong])}, but a replay gives ${JSON.stringify(standing[wrong])}`,
        );
    }
  }
  return problems;
}

async function checkEvent(db: Queryable, event: SiteEvent): Promise<string[]> {
  const until = readUntil(event)?.getTime() ?? 0;
  // Between a reading and its scoring, the two differ for good reason.
  if (
    event.begunAt
      ? event.scoredUntil?.getTime() !== until
      : !event.scoredUntil || until >= event.startsAt.getTime()
  )
    return [];
  const problems = await checkEntrants(db, event);
  const { leads, goalMarks, ...counts } = event.summary;
  if (!isDeepStrictEqual(counts, await countEntrants(db, event)))
    problems.push("its totals are not those of its entrants");
  if (
    event.closedAt &&
    !isDeepStrictEqual((await findEventResult(db, event.id))?.rows, await presentRows(db, event.id))
  )
    problems.push("its result is not what the ledger gives");
  if (event.entry === "everyone") {
    const left = await db.execute<{ key: string }>(sql`
      select key from source_counters c where source_id = ${event.sourceId}
        and moved_at > ${event.startsAt.toISOString()} and moved_at <= ${new Date(until).toISOString()}
        and not exists (select from entrants where event_id = ${event.id} and key = c.key offset 0) limit ${MOST_PROBLEMS}`);
    problems.push(...left.map(({ key }) => `${shownName(key)} has moved, but was not scored`));
  }
  return [...problems, ...(await checkDraws(db, event.id))];
}

/** Replays every entrant from the beginning, and compares with the ledger and all that is derived from it. */
export async function checkEvents(db: Queryable): Promise<string[]> {
  const outOfStep = await db.execute<{ key: string }>(sql`
    select key from source_counters c left join lateral (
      select points, units from source_readings where counter_id = c.id and points is not null order by at desc limit 1) r on true
    where (c.points, c.units) is distinct from (coalesce(r.points, first_points), coalesce(r.units, first_units)) limit ${MOST_PROBLEMS}`);
  const problems = outOfStep.map(
    ({ key }) => `The totals of ${shownName(key)} are not those of their last reading.`,
  );
  for (const event of await listEvents(db))
    problems.push(
      ...(await checkEvent(db, event))
        .slice(0, MOST_PROBLEMS)
        .map((problem) => `In ${event.name}, ${problem}.`),
    );
  return problems;
}
