import { randomUUID } from "node:crypto";
import type { Queryable } from "@/db/client";
import { listOwnTables, type Migration } from "@/db/migrate";
import { teams } from "@/db/schema/roster";
import { readStored, store } from "@/lib/platform/settings/store";
import type { BackupHeader } from "./format";

/** Tells a database from one that later took its place. A restore carries it over. */
export interface Origin {
  id: string;
  /** It had a league before it had an id, so backups without an id are taken for its own. */
  inherits: boolean;
}

const ORIGIN = "origin";
const TABLES = "own-tables";

export function loadOrigin(db: Queryable): Promise<Origin | undefined> {
  return readStored<Origin>(db, ORIGIN);
}

/** For the pages, which are bundled without the migrations. */
export function storedTables(db: Queryable): Promise<string[] | undefined> {
  return readStored<string[]>(db, TABLES);
}

export async function hasLeague(db: Queryable): Promise<boolean> {
  return (await db.$count(teams)) > 0;
}

/** Stores what backups need to know of the database. */
export async function describeDatabase(tx: Queryable, migrations: Migration[]): Promise<void> {
  await store(tx, TABLES, await listOwnTables(tx, migrations));
  if (await loadOrigin(tx)) return;
  await store(tx, ORIGIN, { id: randomUUID(), inherits: await hasLeague(tx) } satisfies Origin);
}

export function isOwnBackup(header: BackupHeader | undefined, origin: Origin | undefined): boolean {
  if (!header || !origin) return false;
  return header.origin ? header.origin === origin.id : origin.inherits;
}
