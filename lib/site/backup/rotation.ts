import { existsSync } from "node:fs";
import { mkdir, readdir, rm } from "node:fs/promises";
import path from "node:path";
import type { Queryable } from "@/db/client";
import { appliedMigrations, type Migration } from "@/db/migrate";
import { describeError } from "@/lib/core/logging/describe-error";
import { dayOf } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import { createBackup } from "./create";
import { hasLeague, isOwnBackup, loadOrigin, type Origin } from "./origin";
import { readHeader } from "./read";

export interface BackupStatus {
  at: string;
  failure?: string;
}

const STATUS = "last-daily-backup";
const DAILY = /^daily-\d{4}-\d\d-\d\d(_\d+)?\.backup\.gz$/;

export function lastDailyBackup(db: Queryable): Promise<BackupStatus | undefined> {
  return readStored<BackupStatus>(db, STATUS);
}

/** The first name that is free or holds a backup of this database, and no one else's file. */
async function fileFor(folder: string, stem: string, origin?: Origin): Promise<string> {
  for (let number = 1; ; number += 1) {
    const file = path.join(folder, `${stem}${number > 1 ? `_${number}` : ""}.backup.gz`);
    if (!existsSync(file) || isOwnBackup(await readHeader(file), origin)) return file;
  }
}

/** Those of a database that this one replaced may be all that is left of it, so they stay. */
async function prune(folder: string, kept: number, origin?: Origin): Promise<void> {
  const own: string[] = [];
  for (const name of (await readdir(folder)).filter((name) => DAILY.test(name)).sort())
    if (isOwnBackup(await readHeader(path.join(folder, name)), origin)) own.push(name);
  for (const name of own.slice(0, -kept)) await rm(path.join(folder, name));
}

/** Takes today's backup if it is missing. Old ones go only after the new one is safe. */
export async function takeDailyBackup(
  app: App,
  migrations: Migration[],
  folder: string,
): Promise<void> {
  if (app.config.BACKUPS_KEPT === 0) return;
  const origin = await loadOrigin(app.db);
  const file = await fileFor(folder, `daily-${dayOf(app.clock())}`, origin);
  if (existsSync(file)) return;
  const status: BackupStatus = { at: app.clock().toISOString() };
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await createBackup(app, migrations, file);
    await prune(folder, app.config.BACKUPS_KEPT, origin);
  } catch (err) {
    status.failure = describeError(err);
    app.log.server.error({ err }, "The daily backup failed");
  }
  await store(app.db, STATUS, status);
}

/** If this fails, so does the start: no migration runs without a way back. */
export async function backUpBeforeMigrating(
  app: App,
  migrations: Migration[],
  folder: string,
): Promise<void> {
  const applied = await appliedMigrations(app.db);
  if (applied === 0 || applied >= migrations.length) return;
  await mkdir(folder, { recursive: true, mode: 0o700 });
  // A database from before ids must not leave another copy at each failed start.
  const origin = (await loadOrigin(app.db)) ?? { id: "", inherits: await hasLeague(app.db) };
  const file = await fileFor(folder, `before-migration-${applied}`, origin);
  await createBackup(app, migrations, file);
}
