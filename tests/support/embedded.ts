import { readFileSync } from "node:fs";
import path from "node:path";
import { EmbeddedPostgres } from "@/cli/runtime/embedded-postgres";

/** Makes a launched command use its data folder instead of the league's database. */
export const EMBEDDED = { DATABASE_URL: "", AUTH_SECRET: "", ENCRYPTION_KEY: "" };

/** Points the league's own helpers at the embedded database of a running server. */
export async function adoptEmbedded(league, dataDir = path.join(league.folder, "data")) {
  const postgres = new EmbeddedPostgres(dataDir);
  await postgres.start();
  league.app = league.newInstance({
    DATABASE_URL: postgres.url,
    ENCRYPTION_KEY: readFileSync(path.join(dataDir, "encryption-key"), "utf8").trim(),
  });
  return postgres;
}
