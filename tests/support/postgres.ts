import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import postgres from "postgres";
import { EmbeddedPostgres } from "@/cli/runtime/embedded-postgres";
import { MIGRATIONS_FOLDER } from "@/cli/runtime/paths";
import { closeDatabase, openDatabase } from "@/db/client";
import { applyMigrations, readMigrations } from "@/db/migrate";

export async function runSql(url, statement) {
  const sql = postgres(url, { max: 1, onnotice: () => {} });
  return sql.unsafe(statement).finally(() => sql.end());
}

/** Copying it is much quicker than migrating each test's database. */
export const MIGRATED = "migrated";

/** A new database on the test run's server, empty unless it is a copy. */
export async function createDatabase(
  serverUrl = process.env.TEST_POSTGRES_URL,
  template = "template1",
) {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await runSql(serverUrl, `create database ${name} template ${template}`);
  return serverUrl.replace(/[^/]*$/, name);
}

/** Left to the end of a run, the tests' databases would take gigabytes, and a minute to delete. */
export async function dropDatabase(url) {
  const name = url.split("/").at(-1);
  await runSql(process.env.TEST_POSTGRES_URL, `drop database if exists ${name} with (force)`);
}

export function scratchFolder() {
  return mkdtempSync(path.join(process.env.TEST_SCRATCH, "case-"));
}

/** Global set-up: one real Postgres for the whole run. */
export default async function startPostgres({ durable = false } = {}) {
  const scratch = mkdtempSync(path.join(tmpdir(), "folding-league-tests-"));
  const server = new EmbeddedPostgres(scratch);
  await server.start();
  // A zone far from UTC, so that SQL that depends on the session's zone fails.
  for (const setting of [
    `fsync = ${durable}`,
    `full_page_writes = ${durable}`,
    // It would spend time on databases that last for seconds.
    `autovacuum = ${durable}`,
    "timezone = 'America/St_Johns'",
  ])
    await runSql(server.url, `alter system set ${setting}`);
  await runSql(server.url, "select pg_reload_conf()");
  await runSql(server.url, `create database ${MIGRATED}`);
  const template = openDatabase(server.url.replace(/[^/]*$/, MIGRATED));
  await template.transaction((tx) => applyMigrations(tx, readMigrations(MIGRATIONS_FOLDER)));
  await closeDatabase(template);
  Object.assign(process.env, { TEST_POSTGRES_URL: server.url, TEST_SCRATCH: scratch });
  return async () => {
    await server.stop();
    rmSync(scratch, { recursive: true, force: true });
  };
}
