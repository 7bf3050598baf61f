import { existsSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import envPaths from "env-paths";

function findPackageRoot(folder: string): string {
  return existsSync(path.join(folder, "package.json"))
    ? folder
    : findPackageRoot(path.dirname(folder));
}

export const PACKAGE_ROOT = findPackageRoot(path.dirname(fileURLToPath(import.meta.url)));
export const MIGRATIONS_FOLDER = path.join(PACKAGE_ROOT, "db", "migrations");

export const RUNS_AS_ROOT = process.getuid?.() === 0;

export function defaultDataDir(): string {
  // Postgres refuses to run as root, and its stand-in user cannot enter root's home.
  return RUNS_AS_ROOT ? "/var/lib/folding-league" : envPaths("folding-league", { suffix: "" }).data;
}
