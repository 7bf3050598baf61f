import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { appliedMigrations, listOwnTables, type Migration } from "@/db/migrate";
import type { App } from "@/lib/platform/app";
import { storedKeyFingerprint } from "@/lib/site/prepare";
import { BACKUP_FORMAT, batchLine, END_MARK, TABLES_LEFT_OUT, type BackupHeader } from "./format";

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
  migrations: Migration[],
  now: Date,
): AsyncGenerator<string> {
  const schema = await appliedMigrations(tx);
  const header: BackupHeader = {
    application: "folding-league",
    format: BACKUP_FORMAT,
    schema,
    createdAt: now.toISOString(),
    keyFingerprint: await storedKeyFingerprint(tx),
  };
  yield `${JSON.stringify(header)}\n`;
  for (const table of await listOwnTables(tx, migrations.slice(0, schema))) {
    if (!TABLES_LEFT_OUT.includes(table)) yield* tableLines(tx, table);
  }
  yield `${END_MARK}\n`;
}

/** One consistent snapshot, taken while the site runs. A failure leaves `file` as it was. */
export async function createBackup(app: App, migrations: Migration[], file: string): Promise<void> {
  const partial = `${file}.partial`;
  try {
    await app.db.transaction(
      (tx) =>
        pipeline(
          backupLines(tx, migrations, app.clock()),
          createGzip(),
          createWriteStream(partial, { mode: 0o600, flush: true }),
        ),
      { isolationLevel: "repeatable read", accessMode: "read only" },
    );
    await rename(partial, file);
  } finally {
    await rm(partial, { force: true }).catch(() => {});
  }
}
