import { appliedMigrations } from "@/db/migrate";
import { describeError } from "@/lib/core/logging/describe-error";
import { createBackup } from "@/lib/site/backup/create";
import { restoreBackup } from "@/lib/site/backup/restore";
import { existingFile, resolveArgument } from "../runtime/files";
import { migrateSite, withSite } from "../runtime/site";

export async function backup(file: string): Promise<void> {
  const target = resolveArgument(file);
  await withSite(
    async ({ app, migrations, dataDir }) => {
      const applied = await appliedMigrations(app.db);
      if (applied === 0)
        throw new Error("There is no site here to back up. Check DATA_DIR or DATABASE_URL.");
      if (applied > migrations.length)
        throw new Error("This database was written by a newer version. Back it up with that one.");
      await createBackup(app, migrations, target).catch((error: unknown) => {
        throw new Error(`Could not write ${target} (${describeError(error)}).`);
      });
      console.log(`Wrote ${target}.`);
      console.log(
        `To restore it you also need ENCRYPTION_KEY, or if you set none, the file encryption-key from ${dataDir}.`,
      );
    },
    { migrate: false },
  );
}

export async function restore(file: string): Promise<void> {
  const source = existingFile(file);
  await withSite(
    async (site) => {
      const { createdAt } = await restoreBackup(site.app, site.migrations, source);
      await migrateSite(site);
      console.log(`Restored the backup of ${createdAt}.`);
    },
    { migrate: false },
  );
}
