import { randomUUID } from "node:crypto";
import { createWriteStream, statSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { appliedMigrations, listOwnTables, type Migration } from "@/db/migrate";
import type { App } from "@/lib/platform/app";
import { storedKeyFingerprint } from "@/lib/platform/key-check";
import { BACKUP_FORMAT, batchLine, END_MARK, TABLES_LEFT_OUT, type BackupHeader } from "./format";
import { loadOrigin, storedTables } from "./origin";
import { readHeader } from "./read";

const BATCH_BYTES = 1024 * 1024;
const MAX_BATCH_ROWS = 10_000;

async function* tableLines(tx: Queryable, table: string): AsyncGenerator<string> {
  await tx.execute(
    sql`declare backup no scroll cursor for select row_to_json(t)::text as json from ${sql.identifier(table)} t`,
  );
  // Rows range from 80 bytes to a whole result, so each batch is sized from the one before.
  for (let size = 10; ;) {
    const rows = await tx.execute<{ json: string }>(sql.raw(`fetch ${size} from backup`));
    if (rows.length === 0) break;
    const line = batchLine(
      table,
      rows.map((row) => row.json),
    );
    yield `${line}\n`;
    size = Math.min(MAX_BATCH_ROWS, Math.ceil((rows.length * BATCH_BYTES) / line.length));
  }
  await tx.execute(sql`close backup`);
}

async function* backupLines(
  tx: Queryable,
  now: Date,
  migrations?: Migration[],
): AsyncGenerator<string> {
  const schema = await appliedMigrations(tx);
  const header: BackupHeader = {
    application: "folding-league",
    format: BACKUP_FORMAT,
    schema,
    createdAt: now.toISOString(),
    keyFingerprint: await storedKeyFingerprint(tx),
    origin: (await loadOrigin(tx))?.id,
  };
  const tables = await (migrations
    ? listOwnTables(tx, migrations.slice(0, schema))
    : storedTables(tx));
  if (!tables) throw new Error("The database is not ready: run the migrate command.");
  yield `${JSON.stringify(header)}\n`;
  for (const table of tables) {
    if (!TABLES_LEFT_OUT.includes(table)) yield* tableLines(tx, table);
  }
  yield `${END_MARK}\n`;
}

const SNAPSHOT = { isolationLevel: "repeatable read", accessMode: "read only" } as const;

/** Of a migrated site. Leaves `sink` open. */
export async function streamBackup(app: App, sink: Writable): Promise<void> {
  const closed = new AbortController();
  sink.once("close", () => closed.abort());
  await app.db.transaction(
    (tx) =>
      pipeline(backupLines(tx, app.clock()), createGzip(), sink, {
        end: false,
        signal: closed.signal,
      }),
    SNAPSHOT,
  );
}

function sizeOf(file: string): number {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats?.isFile() ? stats.size : 0;
}

/** One consistent snapshot, taken while the site runs. It replaces only a backup, and only when whole. */
export async function createBackup(app: App, migrations: Migration[], file: string): Promise<void> {
  if (sizeOf(file) > 0 && !(await readHeader(file)))
    throw new Error("a file that is not a backup has that name");
  const partial = `${sizeOf(`${file}.partial`) > 0 ? `${file}.${randomUUID()}` : file}.partial`;
  try {
    await app.db.transaction(
      (tx) =>
        pipeline(
          backupLines(tx, app.clock(), migrations),
          createGzip(),
          createWriteStream(partial, { mode: 0o600, flush: true }),
        ),
      SNAPSHOT,
    );
    await rename(partial, file);
  } finally {
    await rm(partial, { force: true }).catch(() => {});
  }
}
