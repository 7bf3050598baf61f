import type { Queryable } from "@/db/client";
import { ConfigError } from "@/lib/core/config";
import type { App } from "./app";
import { readStored, store } from "./settings/store";

const KEY_FINGERPRINT = "key-fingerprint";

export function storedKeyFingerprint(db: Queryable): Promise<string | undefined> {
  return readStored<string>(db, KEY_FINGERPRINT);
}

export function storeKeyFingerprint(app: App, tx: Queryable): Promise<void> {
  return store(tx, KEY_FINGERPRINT, app.vault.fingerprint);
}

/** Under another key no passkey could be read, and new ones would be stored beyond the old key's reach. */
export async function checkEncryptionKey(app: App, db: Queryable = app.db): Promise<void> {
  const fingerprint = await storedKeyFingerprint(db);
  if (fingerprint && fingerprint !== app.vault.fingerprint) {
    throw new ConfigError(
      "ENCRYPTION_KEY is not the key that this database's passkeys were stored with. Set that key, or put its encryption-key file in the data folder, and start again.",
    );
  }
}
