import { getTableColumns, sql, type SQL } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type { PgColumn, PgInsertValue, PgTable } from "drizzle-orm/pg-core";
import { isAmong } from "@/db/among";
import type { Queryable } from "@/db/client";
import { chunk } from "@/lib/core/collections";

/** Keeps a statement well under Postgres's limit of 65,535 parameters. */
const ROWS_PER_INSERT = 1000;

/** Inserts any number of rows, none included. */
export async function insertChunks<Table extends PgTable>(
  tx: Queryable,
  table: Table,
  rows: readonly PgInsertValue<Table>[],
): Promise<void> {
  for (const part of chunk(rows, ROWS_PER_INSERT)) await tx.insert(table).values(part);
}

/** Inserts a row for each item, and returns a look-up of the id that each item's row got. */
export async function insertForIds<Table extends PgTable & { id: PgColumn }, Item>(
  tx: Queryable,
  table: Table,
  items: readonly Item[],
  toRow: (item: Item) => PgInsertValue<Table>,
): Promise<(item: Item) => number> {
  const ids = new Map<Item, number>();
  for (const part of chunk(items, ROWS_PER_INSERT)) {
    const rows = await tx.insert(table).values(part.map(toRow)).returning({ id: table.id });
    part.forEach((item, index) => ids.set(item, Number(rows[index]?.id)));
  }
  return (item) => Number(ids.get(item));
}

/** Rows as a relation `name (column type, …)`. One parameter is far quicker than thousands. */
export function asRelation(
  rows: readonly object[],
  name: string,
  types: Record<string, string>,
): SQL {
  const columns = Object.entries(types)
    .map(([key, type]) => `"${key}" ${type}`)
    .join(", ");
  return sql`json_to_recordset(${JSON.stringify(rows)}::text::json) as ${sql.raw(`${name} (${columns})`)}`;
}

function typesOf<Table extends PgTable>(table: Table, keys: string[]): Record<string, string> {
  const columns = getTableColumns(table);
  return Object.fromEntries(keys.map((key) => [key, columns[key]?.getSQLType() ?? "unknown"]));
}

function columnName(key: string): string {
  return `"${toSnakeCase(key)}"`;
}

/** For the poll's thousands of rows, which must all have the same fields. `ending` follows the statement. */
export async function insertBulk<Table extends PgTable>(
  tx: Queryable,
  table: Table,
  rows: readonly Table["$inferInsert"][],
  ending: SQL = sql``,
): Promise<Record<string, unknown>[]> {
  const keys = Object.keys(rows[0] ?? {});
  if (keys.length === 0) return [];
  const names = sql.raw(keys.map(columnName).join(", "));
  return tx.execute(
    sql`insert into ${table} (${names}) select * from ${asRelation(rows, "given", typesOf(table, keys))} ${ending}`,
  );
}

/** Sets the fields that the rows have, by id. */
export async function updateBulk<Table extends PgTable & { id: PgColumn }>(
  tx: Queryable,
  table: Table,
  rows: readonly (Partial<Table["$inferInsert"]> & { id: number })[],
): Promise<void> {
  const keys = Object.keys(rows[0] ?? {});
  if (keys.length === 0) return;
  const changes = keys
    .filter((key) => key !== "id")
    .map((key) => `${columnName(key)} = given."${key}"`);
  await tx.execute(sql`update ${table} set ${sql.raw(changes.join(", "))} from ${asRelation(rows, "given", typesOf(table, keys))}
    where ${table.id} = given.id and ${isAmong(
      table.id,
      rows.map((row) => row.id),
    )}`);
}
