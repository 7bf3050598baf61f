import { appliedMigrations } from "@/db/migrate";
import { needsSetup, setupPath } from "@/lib/access/setup";
import { passwordWarnings } from "@/lib/site/doctor/settings";
import { stopRequested } from "../runtime/exit";
import { loadConfig, migrateSite, openSite, warn, type Site } from "../runtime/site";
import { startTimers } from "../server/timers";
import { openWebServer } from "../server/web-server";

interface StartOptions {
  dev?: boolean;
  /** Runs once the database is ready, before anything is served. */
  beforeServing?: (site: Site) => Promise<void>;
}

export async function start({ dev, beforeServing }: StartOptions): Promise<void> {
  const stopped = stopRequested();
  // If the log's reader has gone, each failed write would be logged in turn, without end.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  const config = loadConfig();
  const server = await openWebServer(config);
  const site = await openSite(config, { serving: true });
  try {
    const { app } = site;
    if ((await appliedMigrations(app.db)) === 0) console.log("Setting up a new database…");
    await migrateSite(site);
    passwordWarnings(config).forEach(warn);
    await beforeServing?.(site);
    await server.serve(app, { dev });
    const stopTimers = startTimers(site);
    console.log(`Folding League is running at ${server.url}`);
    if (site.embedded) console.log(`Its data is in ${site.dataDir}`);
    if (await needsSetup(app))
      console.log(
        `\nTo set up your league, open this one-time link:\n${config.ROOT_URL ?? server.url}${setupPath(app)}`,
      );
    await stopped;
    server.close();
    await stopTimers();
  } finally {
    await site.close();
  }
}
