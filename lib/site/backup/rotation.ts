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

export interface BackupStatus {
  at: string;
  failure?: string;
}

const STATUS = "last-daily-backup";
const DAILY = /^daily-\d{4}-\d\d-\d\d\.backup\.gz$/;

export function lastDailyBackup(db: Queryable): Promise<BackupStatus | undefined> {
  return readStored<BackupStatus>(db, STATUS);
}

/** Takes today's backup if it is missing. Old ones go only after the new one is safe. */
export async function takeDailyBackup(
  app: App,
  migrations: Migration[],
  folder: string,
): Promise<void> {
  const file = path.join(folder, `daily-${dayOf(app.clock())}.backup.gz`);
  if (app.config.BACKUPS_KEPT === 0 || existsSync(file)) return;
  const status: BackupStatus = { at: app.clock().toISOString() };
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await createBackup(app, migrations, file);
    const daily = (await readdir(folder)).filter((name) => DAILY.test(name)).sort();
    for (const name of daily.slice(0, -app.config.BACKUPS_KEPT)) await rm(path.join(folder, name));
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
  await createBackup(app, migrations, path.join(folder, `before-migration-${applied}.backup.gz`));
}
