import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { appliedMigrations } from "@/db/migrate";
import { ConfigError } from "@/lib/core/config";
import { createVault } from "@/lib/core/vault";
import type { App } from "@/lib/platform/app";
import { storedKeyFingerprint } from "@/lib/platform/key-check";
import { KEY_FILE } from "./data-folder";
import { existingFile } from "./files";

// Before a rotation touches the database, both keys are in keys/, each under its fingerprint.
// So wherever it is cut short, the database's own fingerprint names the key that opens it.

const KEYS_FOLDER = "keys";

/** Whole or not at all, and on the disk before it returns. */
function writeKey(file: string, key: string): void {
  const partial = `${file}.${process.pid}.partial`;
  writeFileSync(partial, `${key}\n`, { mode: 0o600, flush: true });
  renameSync(partial, file);
  // Windows cannot open a folder.
  if (process.platform === "win32") return;
  const folder = openSync(path.dirname(file), "r");
  fsyncSync(folder);
  closeSync(folder);
}

/** Returns the file that it is kept in. */
export function keepKey(dataDir: string, key: string): string {
  const file = path.join(dataDir, KEYS_FOLDER, createVault(key).fingerprint);
  mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  writeKey(file, key);
  return file;
}

export function keptKey(dataDir: string, fingerprint: string): string | undefined {
  const file = path.join(dataDir, KEYS_FOLDER, fingerprint);
  return /^\w+$/.test(fingerprint) && existsSync(file)
    ? readFileSync(file, "utf8").trim()
    : undefined;
}

export function readKey(file: string): string {
  const key = readFileSync(existingFile(file), "utf8").trim();
  if (key.length < 32 || /[\n\0\uFFFD]/.test(key))
    throw new ConfigError(`${file} is not a key: one line of UTF-8, of at least 32 characters.`);
  return key;
}

export function adoptKey(app: App, dataDir: string, key: string): void {
  writeKey(path.join(dataDir, KEY_FILE), key);
  process.env.ENCRYPTION_KEY = app.config.ENCRYPTION_KEY = key;
  app.vault = createVault(key);
}

/** Where the database has moved on to a kept key: follows it, or says what to set. */
export async function finishRotation(app: App, dataDir: string, usesFile: boolean): Promise<void> {
  const folder = path.join(dataDir, KEYS_FOLDER);
  if (!existsSync(folder) || (await appliedMigrations(app.db)) === 0) return;
  const fingerprint = await storedKeyFingerprint(app.db);
  if (!fingerprint || fingerprint === app.vault.fingerprint) return;
  const key = keptKey(dataDir, fingerprint);
  if (!key) return;
  if (!usesFile)
    throw new ConfigError(
      `ENCRYPTION_KEY is not the key of this database, since the key was changed. Set it to the content of ${path.join(folder, fingerprint)}.`,
    );
  keepKey(dataDir, app.config.ENCRYPTION_KEY ?? "");
  adoptKey(app, dataDir, key);
}
