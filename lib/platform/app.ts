import { closeDatabase, openDatabase, type Database } from "@/db/client";
import { systemClock, type Clock } from "@/lib/core/clock";
import { ConfigError, parseConfig, type Config } from "@/lib/core/config";
import { createLoggers, type Loggers, type LogSink } from "@/lib/core/logging/loggers";
import { createVault, type Vault } from "@/lib/core/vault";
import { createUpstream, type Upstream } from "@/lib/sources/create";

/** Everything that an operation may touch. Operations take it as their first argument. */
export interface App extends Upstream {
  config: Config;
  db: Database;
  clock: Clock;
  vault: Vault;
  log: Loggers;
}

export interface AppOptions {
  clock?: Clock;
  logSink?: LogSink;
}

const REQUIRED = ["DATABASE_URL", "AUTH_SECRET", "ENCRYPTION_KEY"] as const;

export function createApp(config: Config, options: AppOptions = {}): App {
  if (!config.DATABASE_URL || !config.AUTH_SECRET || !config.ENCRYPTION_KEY) {
    const missing = REQUIRED.filter((name) => !config[name]).join(", ");
    throw new ConfigError(`Set ${missing}: only the folding-league command provides defaults.`);
  }
  const clock = options.clock ?? systemClock;
  const log = createLoggers(config.LOG_LEVEL, options.logSink);
  return {
    config,
    clock,
    log,
    db: openDatabase(config.DATABASE_URL, {
      poolSize: config.DATABASE_POOL_SIZE,
      onQuery: (statement) => log.sql.debug(statement),
    }),
    vault: createVault(config.ENCRYPTION_KEY),
    ...createUpstream(config),
  };
}

export async function closeApp(app: App): Promise<void> {
  await closeDatabase(app.db);
}

// A global, because the command and Next.js each bundle their own copy of this module.
const globals = globalThis as { foldingLeagueApp?: App };

/** The process's app, for entry points. Built on first use, so a build needs no settings. */
export function getApp(): App {
  return (globals.foldingLeagueApp ??= createApp(parseConfig(process.env)));
}
