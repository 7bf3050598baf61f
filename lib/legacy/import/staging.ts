import { sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { formatNumber } from "@/lib/core/format";
import type { Score } from "@/lib/scoring/score";
import { decodeRow, readDump, unusable, type Block } from "./dump-file";

export type Row = Record<string, string | null>;
export type SmallTables = Map<string, Row[]>;

/** The two tables with millions of rows go to temporary tables, not through memory. */
const STAGED: Record<string, { into: string; figures: string[] }> = {
  user_total_stats: {
    into: "legacy_totals",
    figures: ["total_points", "total_points", "total_units"],
  },
  user_tc_stats_hourly: {
    into: "legacy_scores",
    figures: ["tc_points", "tc_points_multiplied", "tc_units"],
  },
};
const NEEDED = ["hardware", "teams", "users"];
const PROGRESS_EVERY_ROWS = 500_000;

async function stage(
  tx: Queryable,
  { table, columns, lines }: Block,
  { into, figures }: (typeof STAGED)[string],
): Promise<void> {
  const [user, at, ...numbers] = ["user_id", "utc_timestamp", ...figures].map((name) => {
    if (!columns.includes(name)) throw unusable(`The table ${table} has no column ${name}.`);
    return `nullif(split_part(line, E'\\t', ${columns.indexOf(name) + 1}), '\\N')`;
  });
  const values = [
    `${user}::int`,
    `date_trunc('milliseconds', ${at}::timestamp) at time zone 'UTC'`,
    ...numbers.map((cell) => `coalesce(${cell}::bigint, 0)`),
  ];
  await tx.execute(
    sql`insert into ${sql.identifier(into)} select ${sql.raw(values.join())} from string_to_table(${lines.join("\n")}, E'\n') line`,
  );
}

export async function stageDump(
  tx: Queryable,
  file: string,
  onProgress: (step: string) => void,
): Promise<SmallTables> {
  for (const { into } of Object.values(STAGED)) {
    await tx.execute(
      sql`create temp table ${sql.identifier(into)} (user_id int, at timestamptz, points bigint, multiplied bigint, units bigint) on commit drop`,
    );
  }
  const tables: SmallTables = new Map();
  let rowsRead = 0;
  for await (const block of readDump(file)) {
    const { table, columns, lines } = block;
    if (columns.includes("user_ids") || columns.includes("is_retired")) {
      throw unusable(
        "This backup is from before 29 May 2021, when folding-stats had another data model.",
      );
    }
    const staged = STAGED[table];
    if (!staged)
      tables.set(
        table,
        (tables.get(table) ?? []).concat(lines.map((line) => decodeRow(columns, line))),
      );
    else if (lines.length > 0) await stage(tx, block, staged);
    if ((rowsRead % PROGRESS_EVERY_ROWS) + lines.length >= PROGRESS_EVERY_ROWS)
      onProgress(`Read ${formatNumber(rowsRead + lines.length)} rows`);
    rowsRead += lines.length;
  }
  const missing = NEEDED.filter((table) => !tables.has(table));
  if (missing.length > 0)
    throw unusable(
      `This is not a dump of folding-stats: it has no data for ${missing.join(", ")}.`,
    );
  for (const { into } of Object.values(STAGED)) {
    await tx.execute(sql`create index on ${sql.identifier(into)} (user_id, at)`);
    await tx.execute(sql`analyze ${sql.identifier(into)}`);
  }
  return tables;
}

/** A user's cumulative score at one moment. */
export interface ScoreRow extends Score {
  at: number;
  /** Whether a lifetime total was stored with it. A reset's zero row has none. */
  polled: boolean;
  /** The points of that total, or 0. */
  lifetime: number;
}

export async function loadScoreRows(tx: Queryable, userId: number): Promise<ScoreRow[]> {
  const rows = await tx.execute<ScoreRow & Record<string, unknown>>(sql`
    select round(date_part('epoch', at) * 1000) as at, points::float8, multiplied::float8, units::float8,
      lifetime is not null as polled, coalesce(lifetime, 0)::float8 as lifetime
    from legacy_scores left join (
      select at, max(points) as lifetime from legacy_totals where user_id = ${userId} group by at
    ) totals using (at)
    where user_id = ${userId} order by 1`);
  return [...rows];
}

export interface Lifetime {
  at: number;
  points: number;
  units: number;
}

export async function loadNewestTotals(tx: Queryable): Promise<Map<number, Lifetime>> {
  const rows = await tx.execute<Lifetime & { id: number } & Record<string, unknown>>(sql`
    select user_id as id, round(date_part('epoch', at) * 1000) as at, points::float8, units::float8
    from (select user_id, max(at) as at from legacy_totals group by 1) newest join legacy_totals using (user_id, at)`);
  return new Map(rows.map((row) => [row.id, row]));
}

export async function newestScoreTime(tx: Queryable): Promise<number> {
  const [row] = await tx.execute(
    sql`select round(date_part('epoch', max(at)) * 1000) as at from legacy_scores`,
  );
  return Number(row?.at ?? 0);
}

/** Keeping the readings is what lets old charts tell a missed poll from an idle hour. */
export async function copyReadings(
  tx: Queryable,
  userId: number,
  identityId: number,
): Promise<void> {
  await tx.execute(sql`
    insert into readings (identity_id, at, points, units)
    select distinct on (at) ${identityId}::int, at, points, units from legacy_totals
    where user_id = ${userId} and points >= 0 and units >= 0 order by at`);
}
