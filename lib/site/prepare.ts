import type { Queryable } from "@/db/client";
import { applyMigrations, type Migration } from "@/db/migrate";
import { syncEnvironmentAccounts } from "@/lib/access/accounts";
import { ConfigError } from "@/lib/core/config";
import { seedCategories } from "@/lib/league/categories/edit";
import { COMMAND_LINE } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import { write } from "@/lib/platform/write";

const KEY_FINGERPRINT = "key-fingerprint";

export function storedKeyFingerprint(db: Queryable): Promise<string | undefined> {
  return readStored<string>(db, KEY_FINGERPRINT);
}

/** Under another key no passkey could be read, and new ones would be stored beyond the old key's reach. */
export async function checkEncryptionKey(app: App, db: Queryable = app.db): Promise<void> {
  const fingerprint = await storedKeyFingerprint(db);
  if (fingerprint && fingerprint !== app.vault.fingerprint) {
    throw new ConfigError(
      "ENCRYPTION_KEY is not the key that this database's passkeys were stored with. Set the original key, or put the original encryption-key file back in the data folder.",
    );
  }
}

/** Makes a new or older database ready. Safe to repeat, and to run on several instances at once. */
export async function prepareSite(app: App, migrations: Migration[]): Promise<void> {
  await app.db.transaction((tx) => applyMigrations(tx, migrations));
  await write(app, COMMAND_LINE, async (w) => {
    await checkEncryptionKey(app, w.tx);
    await store(w.tx, KEY_FINGERPRINT, app.vault.fingerprint);
    await seedCategories(w);
  });
  await syncEnvironmentAccounts(app);
}
