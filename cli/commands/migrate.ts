import { needsSetup, setupPath } from "@/lib/access/setup";
import { ConfigError, usesInngest, type Config } from "@/lib/core/config";
import { loadConfig, withSite } from "../runtime/site";

/** Vercel has no lasting disk and no timer, so nothing can be left to a default. */
function checkServerless(config: Config): void {
  const missing: string[] = (["DATABASE_URL", "AUTH_SECRET", "ENCRYPTION_KEY"] as const).filter(
    (name) => !config[name],
  );
  if (!usesInngest(config)) missing.push("INNGEST_SIGNING_KEY", "INNGEST_EVENT_KEY");
  if (missing.length > 0)
    throw new ConfigError(`On Vercel these must be set: ${missing.join(", ")}.`);
}

export async function migrate(): Promise<void> {
  if (process.env.VERCEL) checkServerless(loadConfig());
  await withSite(async ({ app, migrations }) => {
    console.log(`The database is up to date (format ${migrations.length}).`);
    if (await needsSetup(app))
      console.log(
        `Create the admin account with this one-time link: ${app.config.ROOT_URL ?? ""}${setupPath(app)}`,
      );
  });
}
