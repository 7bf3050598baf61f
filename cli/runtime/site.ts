import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { parse } from "dotenv";
import { readMigrations, type Migration } from "@/db/migrate";
import { ConfigError, parseConfig, type Config } from "@/lib/core/config";
import { describeError } from "@/lib/core/logging/describe-error";
import { closeApp, getApp, type App } from "@/lib/platform/app";
import { backUpBeforeMigrating } from "@/lib/site/backup/rotation";
import { prepareSite } from "@/lib/site/prepare";
import { claimDataFolder, storedSecret } from "./data-folder";
import { EmbeddedPostgres } from "./embedded-postgres";
import { defaultDataDir, MIGRATIONS_FOLDER } from "./paths";

export interface Site {
  app: App;
  migrations: Migration[];
  dataDir: string;
  /** Unless DATABASE_URL is set. */
  embedded?: EmbeddedPostgres;
  close(): Promise<void>;
}

const OLDEST_POSTGRES = 15;

/** Reads .env from the working folder. The real environment wins. */
export function loadConfig(): Config {
  for (const [name, value] of Object.entries(existsSync(".env") ? parse(readFileSync(".env")) : {}))
    process.env[name] ??= value;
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
  // The environment is how these reach the pages, which Next.js bundles separately.
  process.env.AUTH_SECRET = config.AUTH_SECRET ?? storedSecret(dataDir, "auth-secret");
  process.env.ENCRYPTION_KEY = config.ENCRYPTION_KEY ?? storedSecret(dataDir, "encryption-key");
  const embedded = config.DATABASE_URL ? undefined : new EmbeddedPostgres(dataDir);
  const release = embedded && serving ? claimDataFolder(dataDir) : undefined;
  const startedIt = await embedded?.start();
  if (embedded) process.env.DATABASE_URL = embedded.url;

  const app = getApp();
  async function close(): Promise<void> {
    await closeApp(app);
    if (serving || startedIt) await embedded?.stop();
    release?.();
  }
  await checkDatabase(app).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return { app, migrations: readMigrations(MIGRATIONS_FOLDER), dataDir, embedded, close };
}

export async function migrateSite(site: Site): Promise<void> {
  if (site.embedded) await backUpBeforeMigrating(site.app, site.migrations, backupFolder(site));
  await prepareSite(site.app, site.migrations);
}

/** For commands that do one thing and end. They print for people, so the JSON log stays quiet. */
export async function withSite(
  work: (site: Site) => Promise<void>,
  { migrate = true } = {},
): Promise<void> {
  const site = await openSite(loadConfig(), { serving: false });
  for (const logger of Object.values(site.app.log)) logger.level = "silent";
  try {
    if (migrate) await migrateSite(site);
    await work(site);
  } finally {
    await site.close();
  }
}
