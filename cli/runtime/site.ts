import path from "node:path";
import { appliedMigrations, readMigrations, type Migration } from "@/db/migrate";
import { ConfigError, parseConfig, type Config } from "@/lib/core/config";
import { describeError } from "@/lib/core/logging/describe-error";
import { closeApp, getApp, type App } from "@/lib/platform/app";
import { untilVisible } from "@/lib/platform/write";
import { describeLoss, findLoss, loadLoss, noticeLoss, type Loss } from "@/lib/site/backup/loss";
import { loadOrigin } from "@/lib/site/backup/origin";
import { backUpBeforeMigrating } from "@/lib/site/backup/rotation";
import { prepareSite } from "@/lib/site/prepare";
import {
  AUTH_SECRET_FILE,
  claimDataFolder,
  holdsSite,
  KEY_FILE,
  lastOrigin,
  noteSettingsRead,
  rememberOrigin,
  storedSecret,
} from "./data-folder";
import { EmbeddedPostgres, hasCluster } from "./embedded-postgres";
import { readSettings, type Settings } from "./environment";
import { finishRotation } from "./keys";
import { defaultDataDir, MIGRATIONS_FOLDER } from "./paths";

export interface Site {
  app: App;
  migrations: Migration[];
  dataDir: string;
  /** Unless DATABASE_URL is set. */
  embedded?: EmbeddedPostgres;
  /** Unless ENCRYPTION_KEY is set. */
  usesKeyFile: boolean;
  close(): Promise<void>;
}

const OLDEST_POSTGRES = 15;

let settings: Settings | undefined;

/** Reads .env from the working folder, once. */
export function loadSettings(): Settings {
  return (settings ??= readSettings(process.env, process.cwd()));
}

export function warn(message: string): void {
  console.error(`Warning: ${message}`);
}

/** The first call says what is doubtful in .env. */
export function loadConfig(): Config {
  if (!settings) for (const [, message] of loadSettings().remarks) warn(message);
  return parseConfig(process.env);
}

export function dataDirOf(config: Config): string {
  return path.resolve(config.DATA_DIR ?? defaultDataDir());
}

export function backupFolder(site: Site): string {
  return path.join(site.dataDir, "backups");
}

async function checkDatabase({ db }: App): Promise<void> {
  const [server] =
    await db.$client`select current_setting('server_version_num')::int / 10000 as major`.catch(
      (error: unknown) => {
        const { host, port } = db.$client.options;
        throw new Error(
          `Cannot use the database at ${host[0]}:${port[0]} (${describeError(error)}): check DATABASE_URL and that Postgres is running.`,
        );
      },
    );
  if (server?.major < OLDEST_POSTGRES)
    throw new ConfigError(
      `DATABASE_URL leads to Postgres ${server?.major}, but ${OLDEST_POSTGRES} or later is needed.`,
    );
}

/** Provides the secrets and the database that the settings leave out, and connects. */
export async function openSite(config: Config, { serving }: { serving: boolean }): Promise<Site> {
  const dataDir = dataDirOf(config);
  const isNewFolder = !holdsSite(dataDir);
  // The environment is how these reach the pages, which Next.js bundles separately.
  process.env.AUTH_SECRET = config.AUTH_SECRET ?? storedSecret(dataDir, AUTH_SECRET_FILE);
  process.env.ENCRYPTION_KEY = config.ENCRYPTION_KEY ?? storedSecret(dataDir, KEY_FILE);
  const usesKeyFile = !config.ENCRYPTION_KEY;
  const embedded = config.DATABASE_URL ? undefined : new EmbeddedPostgres(dataDir);
  const release = embedded && serving ? claimDataFolder(dataDir) : undefined;
  const startedIt = await embedded?.start();
  if (embedded) process.env.DATABASE_URL = embedded.url;
  if (isNewFolder && holdsSite(dataDir)) noteSettingsRead(dataDir);

  const app = getApp();
  async function close(): Promise<void> {
    await closeApp(app);
    if (serving || startedIt) await embedded?.stop();
    release?.();
  }
  try {
    await checkDatabase(app);
    await finishRotation(app, dataDir, usesKeyFile);
  } catch (error) {
    await close();
    throw error;
  }
  return {
    app,
    migrations: readMigrations(MIGRATIONS_FOLDER),
    dataDir,
    embedded,
    usesKeyFile,
    close,
  };
}

/** Whether the data folder has served a database other than `id`. */
function servedAnother(site: Site, id?: string): boolean {
  const last = lastOrigin(site.dataDir);
  return last !== undefined && last !== id;
}

/** Changes nothing, so it also works before the first migration. */
export async function lossOf(site: Site): Promise<Loss | undefined> {
  return (await appliedMigrations(site.app.db)) > 0
    ? loadLoss(site.app.db)
    : findLoss(backupFolder(site), servedAnother(site));
}

export async function migrateSite(site: Site): Promise<void> {
  const { app, migrations, embedded } = site;
  if (embedded) await backUpBeforeMigrating(app, migrations, backupFolder(site));
  await prepareSite(app, migrations);
  const { id = "" } = (await loadOrigin(app.db)) ?? {};
  await noticeLoss(app, backupFolder(site), servedAnother(site, id));
  if (holdsSite(site.dataDir)) rememberOrigin(site.dataDir, id);
  const loss = await loadLoss(app.db);
  if (loss) warn(describeLoss(loss));
}

const NO_SITE = "There is no site here to back up or change. Check DATA_DIR or DATABASE_URL.";

/**
 * For commands that do one thing and end. They print for people, so the JSON log stays quiet.
 * With `alone`, no server may be using the embedded database. With `mustExist`, none is created.
 */
export async function withSite(
  work: (site: Site) => Promise<void>,
  { migrate = true, alone = false, mustExist = false } = {},
): Promise<void> {
  const config = loadConfig();
  if (mustExist && !config.DATABASE_URL && !hasCluster(dataDirOf(config))) throw new Error(NO_SITE);
  const site = await openSite(config, { serving: alone });
  for (const logger of Object.values(site.app.log)) logger.level = "silent";
  try {
    if (mustExist && (await appliedMigrations(site.app.db)) === 0) throw new Error(NO_SITE);
    if (migrate) await migrateSite(site);
    await work(site);
    await untilVisible();
  } finally {
    await site.close();
  }
}
