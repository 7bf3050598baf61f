import { existsSync, readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { ConfigError, parseConfig, type Config, type Environment } from "@/lib/core/config";
import type { Verdict } from "@/lib/site/doctor/verdict";
import { holdsSite, KEY_FILE, wereSettingsRead } from "./data-folder";
import { readEnvFile, type EnvFile } from "./env-file";
import { defaultDataDir } from "./paths";

export interface Settings {
  config: Config;
  remarks: Verdict[];
}

const VARIABLE = /\$\{(\w+)\}|\$(?:env:)?([A-Za-z_]\w*)|%(\w+)%/g;

/** As a shell would. */
function expandPath(written: string, environment: Environment): string {
  if (/[\n\r]/.test(written))
    throw new ConfigError("DATA_DIR has \\n or \\r between double quotes. Use single quotes.");
  if (/^~[^/\\]/.test(written))
    throw new ConfigError("DATA_DIR can start with ~/ only. Write the whole path.");
  if (/\$\(|\$\{(?!\w+\})/.test(written))
    throw new ConfigError(
      "DATA_DIR has something that only a shell can work out. Write the whole path.",
    );
  const home = environment.HOME || homedir();
  return written
    .replace(VARIABLE, (whole: string, ...groups: (string | undefined)[]) => {
      const name = groups[0] ?? groups[1] ?? groups[2] ?? "";
      const value = name === "HOME" ? home : environment[name];
      if (value) return value;
      throw new ConfigError(`DATA_DIR uses ${whole}, which is not set. Write the whole path.`);
    })
    .replace(/^~/, () => home);
}

/** Earlier versions took DATA_DIR letter by letter. A site that they put there stays there. */
function settleDataDir(environment: Environment, folder: string, garbled?: string): string | void {
  const written = environment.DATA_DIR?.trim();
  if (!written) return;
  const literal = path.resolve(folder, garbled?.trim() ?? written);
  if (!holdsSite(literal)) {
    environment.DATA_DIR = path.resolve(folder, expandPath(written, environment));
    return;
  }
  environment.DATA_DIR = literal;
  if (/^~|[\n\r]|\$[({]/.test(written) || written.match(VARIABLE) || literal.includes("\uFFFD"))
    return `DATA_DIR is taken letter by letter, because this site's data is in ${literal}. Stop the site, and move that folder to where you meant.`;
}

/** Earlier versions saw nothing in a UTF-16 file, and set a site up without these. */
function wouldStrandSite(file: EnvFile, environment: Environment, folder: string): string[] {
  const used = path.resolve(folder, environment.DATA_DIR?.trim() || defaultDataDir());
  const asked = environment.DATA_DIR === undefined && file.values.DATA_DIR;
  if (!file.isWide || !holdsSite(used) || wereSettingsRead(used)) return [];
  if (asked && holdsSite(path.resolve(folder, expandPath(asked, environment)))) return [];
  const insteadOf = { DATA_DIR: "", DATABASE_URL: "postgres", ENCRYPTION_KEY: KEY_FILE };
  return Object.entries(insteadOf)
    .filter(([name, kept]) => file.values[name] && existsSync(path.join(used, kept)))
    .map(([name]) => name);
}

/** Adds the .env of `folder` to `environment`, whose own values win, and reads the settings. */
export function readSettings(environment: Environment, folder: string): Settings {
  const source = path.join(folder, ".env");
  const isThere = statSync(source, { throwIfNoEntry: false })?.isFile();
  const file = readEnvFile(isThere ? readFileSync(source) : Buffer.alloc(0));
  const taken = new Set(Object.keys(file.values).filter((name) => environment[name] === undefined));
  const remarks = [...file.remarks];
  const note = (name: string, message: string): number =>
    remarks.push([
      "note",
      taken.has(name) ? `.env line ${file.lineOf[name]}: ${message}` : message,
    ]);
  try {
    const stranding = wouldStrandSite(file, environment, folder);
    for (const name of taken) {
      if (!stranding.includes(name)) environment[name] = file.values[name];
      else
        note(
          name,
          `${name} is ignored, because the file is UTF-16 and a site was set up here without it. To use it, save the file as UTF-8, and restore a backup.`,
        );
    }
    const garbled = taken.has("DATA_DIR") ? file.asUtf8.DATA_DIR : undefined;
    const onDataDir = settleDataDir(environment, folder, garbled);
    if (onDataDir) note("DATA_DIR", onDataDir);
    return { config: parseConfig(environment), remarks };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const located = error.message.replace(/(?<=^|\. )[A-Z][A-Z_]+(?= )/g, (name) =>
      taken.has(name) ? `.env line ${file.lineOf[name]}: ${name}` : name,
    );
    // A misspelt name may be why another is missed.
    const causes = remarks.filter(([verdict]) => verdict === "problem").map(([, text]) => text);
    throw new ConfigError([located, ...causes].join(" "));
  }
}
