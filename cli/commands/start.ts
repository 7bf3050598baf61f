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
  const config = loadConfig();
  const server = await openWebServer(config);
  const site = await openSite(config, { serving: true });
  try {
    const { app } = site;
    await migrateSite(site);
    passwordWarnings(config).forEach(warn);
    await beforeServing?.(site);
    await server.serve(app, { dev });
    const stopTimers = startTimers(site);
    console.log(`Folding League is running at ${server.url}`);
    if (site.embedded) console.log(`Its data is in ${site.dataDir}`);
    if (await needsSetup(app))
      console.log(
        `Create the admin account with this one-time link: ${config.ROOT_URL ?? server.url}${setupPath(app)}`,
      );
    await stopped;
    server.close();
    await stopTimers();
  } finally {
    await site.close();
  }
}
