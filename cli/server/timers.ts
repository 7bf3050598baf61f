import { countStatements } from "@/db/client";
import { usesInngest } from "@/lib/core/config";
import { MINUTE_MS, SECOND_MS } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { applyLogLevels } from "@/lib/platform/log-levels";
import { takeDailyBackup } from "@/lib/site/backup/rotation";
import { runDueJobs } from "@/lib/site/scheduler/direct";
import { backupFolder, type Site } from "../runtime/site";

const TICK_MS = 5 * SECOND_MS;

/** Calls `work` now and then after each pause. It never overlaps itself, and survives failure. */
export function repeat(
  app: App,
  what: string,
  pauseMs: number,
  work: () => Promise<unknown>,
): () => Promise<void> {
  let stopped = false;
  let timer: NodeJS.Timeout | undefined;
  let round = Promise.resolve();
  const go = (): void => {
    round = work()
      .then(
        () => {},
        (err: unknown) => void (stopped || app.log.server.error({ err }, `Could not ${what}`)),
      )
      .finally(() => (timer = stopped ? undefined : setTimeout(go, pauseMs)));
  };
  go();
  return () => {
    stopped = true;
    clearTimeout(timer);
    return round;
  };
}

/** Reads them only while something else uses the database, so that a hosted one can sleep. */
export function logLevelFollower(app: App): () => Promise<void> {
  let seen: number | undefined;
  return async () => {
    if (countStatements(app.db) === seen) return;
    await applyLogLevels(app);
    seen = countStatements(app.db);
  };
}

/** Everything that the server does unasked. Returns how to stop it. */
export function startTimers(site: Site): () => Promise<void> {
  const { app, embedded } = site;
  const stops = [repeat(app, "read the log levels", TICK_MS, logLevelFollower(app))];
  if (!usesInngest(app.config))
    stops.push(repeat(app, "run the jobs", TICK_MS, () => runDueJobs(app)));
  if (embedded)
    stops.push(
      repeat(app, "back up", 10 * MINUTE_MS, () =>
        takeDailyBackup(app, site.migrations, backupFolder(site)),
      ),
    );
  const stopWatching =
    embedded &&
    repeat(app, "restart Postgres", SECOND_MS, async () => {
      if (await embedded.start())
        app.log.server.warn("Postgres had stopped, and was started again");
    });
  return async () => {
    // A job cut short is picked up at the next start; only a restart of Postgres must end first.
    for (const stop of stops) void stop();
    await stopWatching?.();
  };
}
