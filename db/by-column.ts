import { type SQL, sql, type SQLWrapper } from "drizzle-orm";

/**
 * Selects all of a column as one array, in the same order as its neighbours. Thousands of small
 * rows arrive several times faster this way.
 */
export function wholeColumn<T>(column: SQLWrapper): SQL<T[]> {
  return sql<T[]>`coalesce(to_json(array_agg(${column})), '[]')`;
}

/** What a query of one column finds, as a column of another. It saves a trip to the database. */
export function asList<T>(query: SQLWrapper): SQL<T[]> {
  return sql<T[]>`to_json(array${query})`;
}
