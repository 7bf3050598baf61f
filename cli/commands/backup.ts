import { appliedMigrations } from "@/db/migrate";
import { describeError } from "@/lib/core/logging/describe-error";
import { createBackup } from "@/lib/site/backup/create";
import { isOfLostDatabase } from "@/lib/site/backup/loss";
import { restoreBackup } from "@/lib/site/backup/restore";
import { existingFile, resolveArgument } from "../runtime/files";
import { keptKey, readKey } from "../runtime/keys";
import { migrateSite, withSite } from "../runtime/site";

export async function backup(file: string): Promise<void> {
  const target = resolveArgument(file);
  await withSite(
    async ({ app, migrations, dataDir }) => {
      if ((await appliedMigrations(app.db)) > migrations.length)
        throw new Error("This database was written by a newer version. Back it up with that one.");
      if (await isOfLostDatabase(app.db, target))
        throw new Error(
          `${target} has a league that this database does not, so it is kept. Restore it, or give the backup another name.`,
        );
      await createBackup(app, migrations, target).catch((error: unknown) => {
        throw new Error(`Could not write ${target} (${describeError(error)}).`);
      });
      console.log(`Wrote ${target}.`);
      console.log(
        `To restore it you also need ENCRYPTION_KEY, or if you set none, the file encryption-key from ${dataDir}.`,
      );
    },
    { migrate: false, mustExist: true },
  );
}

export async function restore(file: string, { keyFile }: { keyFile?: string }): Promise<void> {
  const source = existingFile(file);
  const givenKey = keyFile === undefined ? undefined : readKey(keyFile);
  await withSite(
    async (site) => {
      const { createdAt } = await restoreBackup(
        site.app,
        site.migrations,
        source,
        (fingerprint) => givenKey ?? keptKey(site.dataDir, fingerprint),
      );
      await migrateSite(site);
      console.log(`Restored the backup of ${createdAt}.`);
    },
    { migrate: false },
  );
}
