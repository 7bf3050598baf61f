import { sql, type Placeholder, type SQL, type SQLWrapper } from "drizzle-orm";

/** Numbers or times as the text of a Postgres array. */
export function asArray(values: readonly number[] | readonly Date[]): string {
  return `{${values.map((value) => (typeof value === "number" ? value : value.toISOString()))}}`;
}

/** As `inArray`, but one statement serves any number of ids. A placeholder takes `asArray()`'s text. */
export function isAmong(column: SQLWrapper, ids: readonly number[] | Placeholder): SQL {
  return sql`${column} = any(${"length" in ids ? asArray(ids) : ids}::int[])`;
}
