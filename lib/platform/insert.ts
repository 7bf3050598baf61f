import type { PgColumn, PgInsertValue, PgTable } from "drizzle-orm/pg-core";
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
