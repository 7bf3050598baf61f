import { prepareIfDirect } from "@/db/client";
import { applyMigrations, type Migration } from "@/db/migrate";
import { syncEnvironmentAccounts } from "@/lib/access/accounts";
import { seedCategories } from "@/lib/league/categories/edit";
import { COMMAND_LINE } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { storeKeyFingerprint } from "@/lib/platform/key-check";
import { write } from "@/lib/platform/write";
import { describeDatabase } from "./backup/origin";

/** Makes a new or older database ready. Safe to repeat, and to run on several instances at once. */
export async function prepareSite(app: App, migrations: Migration[]): Promise<void> {
  await app.db.transaction((tx) => applyMigrations(tx, migrations));
  await write(app, COMMAND_LINE, async (w) => {
    await storeKeyFingerprint(app, w.tx);
    await describeDatabase(w.tx, migrations);
    await seedCategories(w);
  });
  await syncEnvironmentAccounts(app);
  await prepareIfDirect(app.db);
}
