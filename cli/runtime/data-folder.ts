import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { ConfigError } from "@/lib/core/config";
import { describeError } from "@/lib/core/logging/describe-error";
import { isRunning } from "./processes";

export const KEY_FILE = "encryption-key";
export const AUTH_SECRET_FILE = "auth-secret";

function createOnce(dataDir: string, name: string, content: string): boolean {
  const file = path.join(dataDir, name);
  if (existsSync(file)) return false;
  try {
    mkdirSync(dataDir, { recursive: true });
    writeFileSync(file, content, { flag: "wx", mode: 0o600, flush: true });
    return true;
  } catch (error) {
    if (existsSync(file)) return false;
    const advice =
      "Set DATA_DIR to a writable folder, or set DATABASE_URL, AUTH_SECRET and ENCRYPTION_KEY.";
    throw new ConfigError(
      `Cannot write to the data folder ${dataDir} (${describeError(error)}). ${advice}`,
    );
  }
}

/** A secret that is generated on first use. Each has its own file, so that one can be moved alone. */
export function storedSecret(dataDir: string, name: string): string {
  createOnce(dataDir, name, `${randomBytes(32).toString("hex")}\n`);
  return readFileSync(path.join(dataDir, name), "utf8").trim();
}

export function holdsSite(dataDir: string): boolean {
  return ["postgres", KEY_FILE, AUTH_SECRET_FILE].some((name) =>
    existsSync(path.join(dataDir, name)),
  );
}

/** Its site was set up with every setting read, whatever the encoding of .env. */
const SETTINGS_READ = "settings-read";

export function noteSettingsRead(dataDir: string): void {
  createOnce(dataDir, SETTINGS_READ, "");
}

export function wereSettingsRead(dataDir: string): boolean {
  return existsSync(path.join(dataDir, SETTINGS_READ));
}

/** The id of the database that this folder last served. */
export function lastOrigin(dataDir: string): string | undefined {
  const file = path.join(dataDir, "database-id");
  return existsSync(file) ? readFileSync(file, "utf8").trim() : undefined;
}

export function rememberOrigin(dataDir: string, id: string): void {
  try {
    if (lastOrigin(dataDir) !== id) writeFileSync(path.join(dataDir, "database-id"), `${id}\n`);
  } catch {
    // A folder that only holds mounted secrets may be read-only.
  }
}

/** Refuses if another server uses the folder. Returns how to let go of it. */
export function claimDataFolder(dataDir: string): () => void {
  const file = path.join(dataDir, "server.pid");
  while (!createOnce(dataDir, "server.pid", String(process.pid))) {
    const pid = Number(readFileSync(file, "utf8"));
    if (isRunning(pid, "folding-league")) {
      throw new Error(
        `Folding League is already running on ${dataDir} (process ${pid}): stop it, or set another DATA_DIR. If that process is something else, delete ${file}.`,
      );
    }
    rmSync(file, { force: true });
  }
  return () => rmSync(file, { force: true });
}
