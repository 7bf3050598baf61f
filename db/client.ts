import type { PgDatabase } from "drizzle-orm/pg-core";
import {
  drizzle,
  type PostgresJsDatabase,
  type PostgresJsQueryResultHKT,
} from "drizzle-orm/postgres-js";
import postgres from "postgres";
import { readDatabaseUrl } from "./url";

export type Database = PostgresJsDatabase & { $client: postgres.Sql };

/** The pool or a transaction: whatever a query can run on. */
export type Queryable = PgDatabase<PostgresJsQueryResultHKT>;

export interface ConnectionOptions {
  poolSize?: number;
  /** Gets each statement's text, never its parameters. */
  onQuery?: (statement: string) => void;
}

const statementCounts = new WeakMap<Database, number>();

/** Connects on the first query. */
export function openDatabase(url: string, options: ConnectionOptions = {}): Database {
  const address = readDatabaseUrl(url);
  const client = postgres(address.url, {
    max: options.poolSize ?? 10,
    // Named prepared statements do not survive a transaction pooler: see `prepareIfDirect`.
    prepare: false,
    // Nor do pipelined queries: their answers can get lost, and the request then hangs.
    max_pipeline: 1,
    connect_timeout: address.connectTimeout ?? 5,
    idle_timeout: 60,
    // The default back-off grows to 20 s, during which requests would hang instead of failing.
    backoff: () => 0.1,
    onnotice: () => {},
  });
  const logQuery = (statement: string): void => {
    statementCounts.set(db, countStatements(db) + 1);
    options.onQuery?.(statement);
  };
  const db: Database = drizzle(client, { casing: "snake_case", logger: { logQuery } });
  return db;
}

/**
 * Lets Postgres keep the plans of `reusable` queries, if no pooler stands between. A pooler greets
 * its clients with a process id of its own making.
 */
export async function prepareIfDirect({ $client: client }: Database): Promise<void> {
  const rows = await client`select pg_backend_pid() as pid`;
  client.options.prepare = rows[0]?.pid === rows.state.pid;
}

/** How many it has sent so far. */
export function countStatements(db: Database): number {
  return statementCounts.get(db) ?? 0;
}

export async function closeDatabase(db: Database): Promise<void> {
  await db.$client.end({ timeout: 2 });
}
