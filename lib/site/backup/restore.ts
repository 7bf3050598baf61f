import { sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import {
  advanceSequences,
  appliedMigrations,
  applyMigrations,
  dropOwnSchema,
  listOwnTables,
  lockSchema,
  type Migration,
} from "@/db/migrate";
import { dataVersions } from "@/db/schema/site";
import { Refusal } from "@/lib/core/refusal";
import { createVault, type Vault } from "@/lib/core/vault";
import type { App } from "@/lib/platform/app";
import { requireEmptySite } from "@/lib/site/contents";
import { BACKUP_FORMAT, END_MARK, headerSchema, tableOfBatch, type BackupHeader } from "./format";
import { readBackup } from "./read";
import { rekey } from "./rekey";

/** Where to get a key other than the site's own. */
type FindKey = (fingerprint: string) => string | undefined;

function refuse(reason: string): Refusal {
  return new Refusal("INVALID", `${reason} Nothing was changed.`);
}

const NOT_A_BACKUP =
  "This file is not a Folding League backup. For one from folding-stats, use import-legacy.";
const CUT_OFF = "The backup is cut off or damaged.";

async function* backupLines(file: string): AsyncGenerator<string> {
  try {
    yield* readBackup(file);
  } catch (error) {
    if (!(error instanceof Error && "code" in error && String(error.code).startsWith("Z_")))
      throw error;
    throw refuse(error.message === "incorrect header check" ? NOT_A_BACKUP : CUT_OFF);
  }
}

/** Reads the whole file first, so that damage is named before the database sees any of it. */
async function inspect(migrations: Migration[], file: string): Promise<BackupHeader> {
  let header: BackupHeader | undefined;
  let last = "";
  for await (const line of backupLines(file)) {
    header ??= parseHeader(line);
    last = line;
  }
  if (!header) throw refuse(NOT_A_BACKUP);
  if (header.format > BACKUP_FORMAT || header.schema > migrations.length) {
    throw refuse("This backup was made by a newer version of Folding League. Upgrade first.");
  }
  if (last !== END_MARK) throw refuse(CUT_OFF);
  return header;
}

function vaultFor(app: App, { keyFingerprint }: BackupHeader, findKey: FindKey): Vault {
  if (!keyFingerprint || keyFingerprint === app.vault.fingerprint) return app.vault;
  const key = findKey(keyFingerprint);
  const vault = key === undefined ? undefined : createVault(key);
  if (vault?.fingerprint === keyFingerprint) return vault;
  throw refuse(
    "This backup was made under another ENCRYPTION_KEY. Give the file of that key with --key-file, set it, or copy the old site's encryption-key file into the data folder.",
  );
}

function parseHeader(line: string): BackupHeader {
  try {
    return headerSchema.parse(JSON.parse(line));
  } catch {
    throw refuse(NOT_A_BACKUP);
  }
}

async function load(tx: Queryable, tables: string[], file: string): Promise<void> {
  for await (const line of backupLines(file)) {
    const table = tableOfBatch(line);
    if (!table) continue;
    if (!tables.includes(table)) throw refuse(CUT_OFF);
    const name = sql.identifier(table);
    await tx.execute(
      sql`insert into ${name} select * from json_populate_recordset(null::${name}, ${line}::text::json -> 'rows')`,
    );
  }
  await advanceSequences(tx, tables);
}

/** In one transaction: builds the schema that the backup had, loads it, migrates, and brings it under the site's key. */
export async function restoreBackup(
  app: App,
  migrations: Migration[],
  file: string,
  findKey: FindKey = () => undefined,
): Promise<BackupHeader> {
  const header = await inspect(migrations, file);
  const itsVault = vaultFor(app, header, findKey);
  const ofItsTime = migrations.slice(0, header.schema);
  await app.db.transaction(async (tx) => {
    await lockSchema(tx);
    if ((await appliedMigrations(tx)) > 0) await requireEmptySite(tx, { withEvents: true });
    await dropOwnSchema(tx, migrations);
    await applyMigrations(tx, ofItsTime);
    await load(tx, await listOwnTables(tx, ofItsTime), file);
    await applyMigrations(tx, migrations);
    if (itsVault !== app.vault) await rekey(tx, itsVault, app);
    // A number that a server running on the empty site cannot have cached anything under.
    await tx.insert(dataVersions).values({ scope: "league", version: app.clock().getTime() });
  });
  await app.db.execute(sql`analyze`);
  return header;
}
