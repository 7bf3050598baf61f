import type { PgDatabase } from "drizzle-orm/pg-core";
import {
  drizzle,
  type PostgresJsDatabase,
  type PostgresJsQueryResultHKT,
} from "drizzle-orm/postgres-js";
import postgres from "postgres";

export type Database = PostgresJsDatabase & { $client: postgres.Sql };

/** The pool or a transaction: whatever a query can run on. */
export type Queryable = PgDatabase<PostgresJsQueryResultHKT>;

export interface ConnectionOptions {
  poolSize?: number;
  /** Gets each statement's text, never its parameters. */
  onQuery?: (statement: string) => void;
}

/** Connects on the first query. */
export function openDatabase(url: string, options: ConnectionOptions = {}): Database {
  const client = postgres(url, {
    max: options.poolSize ?? 10,
    // Named prepared statements do not survive a transaction pooler.
    prepare: false,
    // Nor do pipelined queries: their answers can get lost, and the request then hangs.
    max_pipeline: 1,
    connect_timeout: 5,
    idle_timeout: 60,
    // The default back-off grows to 20 s, during which requests would hang instead of failing.
    backoff: () => 0.1,
    onnotice: () => {},
  });
  const { onQuery } = options;
  return drizzle(client, {
    casing: "snake_case",
    logger: onQuery && { logQuery: (statement) => onQuery(statement) },
  });
}

export async function closeDatabase(db: Database): Promise<void> {
  await db.$client.end({ timeout: 2 });
}
