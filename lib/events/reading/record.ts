import { eq, sql } from "drizzle-orm";
import { wholeColumn } from "@/db/by-column";
import type { Queryable } from "@/db/client";
import { sourceCounters, sourceReadings, sources, sourceTimes } from "@/db/schema/sources";
import { chunk, only } from "@/lib/core/collections";
import { formatNumber } from "@/lib/core/format";
import type { Source } from "@/lib/events/event";
import { insertBulk, updateBulk } from "@/lib/platform/insert";
import { judgeSize } from "@/lib/sources/lists/size";
import { TRAITS } from "@/lib/sources/lists/traits";
import { MOST_NAMES, type ListRow, type Rows, type Snapshot } from "@/lib/sources/lists/types";
import { renameCounters } from "./names";

const ROWS_AT_ONCE = 10_000;

interface Changes {
  /** Null points for a row that has gone missing. */
  readings: { counterId: number; points: number | null; units: number | null }[];
  moved: { id: number; points: number; units: number | null; isPresent: true; movedAt: Date }[];
  presence: { id: number; isPresent: boolean }[];
  renamed: { id: number; name: string }[];
}

/** A source's counters as of its last reading, column by column. */
export interface Known {
  ids: number[];
  keys: string[];
  points: number[];
  units: (number | null)[];
  present: boolean[];
  names: string[] | null;
}

export async function loadKnown(db: Queryable, source: Source): Promise<Known> {
  const { id, key, points, units, isPresent, name } = sourceCounters;
  const hasNames = source.of === "teams" || TRAITS[source.kind].hasIds;
  return only(
    await db
      .select({
        ids: wholeColumn<number>(id),
        keys: wholeColumn<string>(key),
        points: wholeColumn<number>(points),
        units: wholeColumn<number | null>(units),
        present: wholeColumn<boolean>(isPresent),
        names: hasNames ? wholeColumn<string>(name) : sql<null>`null`,
      })
      .from(sourceCounters)
      .where(eq(sourceCounters.sourceId, source.id)),
  );
}

/** Compares the rows with the counters, and leaves in `rows` those that have none. */
function takeKnown(known: Known, rows: Rows, at: Date): Changes {
  const changes: Changes = { readings: [], moved: [], presence: [], renamed: [] };
  known.ids.forEach((id, index) => {
    const key = known.keys[index] ?? "";
    const row = rows.get(key);
    rows.delete(key);
    const hasMoved =
      row && (row.points !== known.points[index] || row.units !== known.units[index]);
    if (hasMoved)
      changes.moved.push({
        id,
        points: row.points,
        units: row.units,
        isPresent: true,
        movedAt: at,
      });
    else if (Boolean(row) !== known.present[index])
      changes.presence.push({ id, isPresent: Boolean(row) });
    if (hasMoved || Boolean(row) !== known.present[index])
      changes.readings.push({
        counterId: id,
        points: row?.points ?? null,
        units: row?.units ?? null,
      });
    if (row?.name !== undefined && row.name !== known.names?.[index])
      changes.renamed.push({ id, name: row.name });
  });
  return changes;
}

/** With `zeroAt`, they had nothing then, so all that they show is a gain. Returns the readings of that. */
async function addCounters(
  tx: Queryable,
  sourceId: number,
  rows: [string, ListRow][],
  at: Date,
  zeroAt: Date | null,
): Promise<Changes["readings"]> {
  const [time, firstAt] = [at.toJSON(), (zeroAt ?? at).toJSON()];
  const given = JSON.stringify(
    rows.map(([key, { points, units, name }]) => ({ key, points, units, name })),
  );
  const first = zeroAt ? sql`0, 0, ${time}::timestamptz` : sql`points, units, null`;
  return tx.execute<Changes["readings"][number]>(sql`
    insert into ${sourceCounters} (source_id, first_at, first_points, first_units, moved_at, points, units, is_present, key, name)
    select ${sourceId}::int, ${firstAt}::timestamptz, ${first}, points, units, true, key, name
    from json_to_recordset(${given}::text::json) as given (key text, points bigint, units int, name text)
    ${zeroAt ? sql`returning id as "counterId", points::float8, units` : sql``}`);
}

export async function noteFailure(
  tx: Queryable,
  source: Source,
  failure: string,
  now: Date,
): Promise<void> {
  await tx
    .update(sources)
    .set({ failure, failingSince: source.failingSince ?? now })
    .where(eq(sources.id, source.id));
}

/** Stores one list of a reply, and empties `rows`. Returns how many totals moved, or why it is no reading. */
export async function recordList(
  tx: Queryable,
  source: Source,
  rows: Rows | null,
  { at, followsShort }: Snapshot,
  known?: Known,
): Promise<number | string> {
  const isThis = eq(sources.id, source.id);
  if (!rows)
    return `The team has over ${formatNumber(MOST_NAMES)} names, which is more than an event can follow.`;
  const { isWhole, size } = judgeSize(source.size, rows.size, at.getTime());
  await tx.update(sources).set({ size }).where(isThis);
  if (!isWhole) return "The team’s list is much shorter than the last.";

  const { readings, moved, presence, renamed } = takeKnown(
    known ?? (await loadKnown(tx, source)),
    rows,
    at,
  );
  const startAtZero = !TRAITS[source.kind].followsPerson && !followsShort;
  let newcomers: Changes["readings"] = [];
  for (const part of chunk([...rows], ROWS_AT_ONCE))
    newcomers = newcomers.concat(
      await addCounters(tx, source.id, part, at, startAtZero ? source.readAt : null),
    );
  rows.clear();
  for (const part of chunk([...readings, ...newcomers], ROWS_AT_ONCE))
    await insertBulk(
      tx,
      sourceReadings,
      part.map(({ counterId, points, units }) => ({ counterId, points, units, at })),
    );
  for (const part of [...chunk(moved, ROWS_AT_ONCE), ...chunk(presence, ROWS_AT_ONCE)])
    await updateBulk(tx, sourceCounters, part);
  for (const part of chunk(renamed, ROWS_AT_ONCE)) await renameCounters(tx, source.id, part);
  await tx.insert(sourceTimes).values({ sourceId: source.id, at });
  await tx.update(sources).set({ readAt: at, failure: null, failingSince: null }).where(isThis);
  return moved.length + newcomers.length;
}
