import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import postgres from "postgres";
import { EmbeddedPostgres } from "@/cli/runtime/embedded-postgres";

export async function runSql(url, statement) {
  const sql = postgres(url, { max: 1, onnotice: () => {} });
  return sql.unsafe(statement).finally(() => sql.end());
}

/** A new, empty database on the test run's server. */
export async function createDatabase(serverUrl = process.env.TEST_POSTGRES_URL) {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await runSql(serverUrl, `create database ${name}`);
  return serverUrl.replace(/[^/]*$/, name);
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
  for (const setting of [`fsync = ${durable}`, "timezone = 'America/St_Johns'"])
    await runSql(server.url, `alter system set ${setting}`);
  await runSql(server.url, "select pg_reload_conf()");
  Object.assign(process.env, { TEST_POSTGRES_URL: server.url, TEST_SCRATCH: scratch });
  return async () => {
    await server.stop();
    rmSync(scratch, { recursive: true, force: true });
  };
}
