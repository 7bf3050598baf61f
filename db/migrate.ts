import { sql } from "drizzle-orm";
import { readMigrationFiles, type MigrationMeta } from "drizzle-orm/migrator";
import type { Queryable } from "./client";

// Drizzle's own migrator takes no lock and cannot stop part-way, which a restore needs.
// This one keeps the same journal, so drizzle-kit still understands the database.

export type Migration = MigrationMeta;

const MIGRATION_LOCK = 0x666f6c64;

export function readMigrations(migrationsFolder: string): Migration[] {
  return readMigrationFiles({ migrationsFolder });
}

/** The database's format version: how many migrations it has had. */
export async function appliedMigrations(db: Queryable): Promise<number> {
  const [journal] = await db.execute(
    sql`select to_regclass('drizzle.__drizzle_migrations') as name`,
  );
  if (!journal?.name) return 0;
  const [row] = await db.execute(sql`select count(*) as applied from drizzle.__drizzle_migrations`);
  return Number(row?.applied);
}

/** Held until the transaction ends, so it works through a transaction pooler. */
export async function lockSchema(tx: Queryable): Promise<void> {
  await tx.execute(sql.raw(`select pg_advisory_xact_lock(${MIGRATION_LOCK})`));
}

/** Applies those that are missing. Call it in a transaction. */
export async function applyMigrations(tx: Queryable, migrations: Migration[]): Promise<void> {
  await lockSchema(tx);
  const applied = await appliedMigrations(tx);
  if (applied > migrations.length) {
    throw new Error(
      "This database was written by a newer version of Folding League. Upgrade, or restore a backup.",
    );
  }
  if (applied === 0) {
    await tx.execute(sql`create schema if not exists drizzle`);
    await tx.execute(
      sql`create table if not exists drizzle.__drizzle_migrations (id serial primary key, hash text not null, created_at bigint)`,
    );
  }
  for (const { sql: statements, hash, folderMillis } of migrations.slice(applied)) {
    for (const statement of statements) await tx.execute(sql.raw(statement));
    await tx.execute(
      sql`insert into drizzle.__drizzle_migrations (hash, created_at) values (${hash}, ${folderMillis})`,
    );
  }
}

function namesCreated(migrations: Migration[], kind: "TABLE" | "FUNCTION"): string[] {
  const text = migrations.flatMap((migration) => migration.sql).join("\n");
  return [...text.matchAll(new RegExp(`CREATE ${kind} "?(\\w+)`, "g"))].flatMap(
    (match) => match[1] ?? [],
  );
}

/** Our tables, each after those it refers to. Other tables in the database are not our business. */
export async function listOwnTables(db: Queryable, migrations: Migration[]): Promise<string[]> {
  const rows = await db.execute<{ name: string; parents: string[] }>(sql`
    select relname::text as name,
      array(select p.relname::text from pg_constraint k join pg_class p on p.oid = k.confrelid where k.conrelid = c.oid) as parents
    from pg_class c where relkind = 'r' and pg_table_is_visible(oid) order by 1`);
  const own = new Set(namesCreated(migrations, "TABLE"));
  const ordered = new Set<string>();
  const visit = (name: string): void => {
    rows
      .find((row) => row.name === name)
      ?.parents.filter((parent) => parent !== name)
      .forEach(visit);
    ordered.add(name);
  };
  for (const { name } of rows) if (own.has(name)) visit(name);
  return [...ordered];
}

/** Takes the database back to before the first migration. */
export async function dropOwnSchema(tx: Queryable, migrations: Migration[]): Promise<void> {
  const applied = migrations.slice(0, await appliedMigrations(tx));
  for (const table of await listOwnTables(tx, applied))
    await tx.execute(sql`drop table ${sql.identifier(table)} cascade`);
  for (const name of namesCreated(applied, "FUNCTION"))
    await tx.execute(sql`drop function if exists ${sql.identifier(name)}`);
  await tx.execute(sql`drop table if exists drizzle.__drizzle_migrations`);
}

/** After rows were inserted with their own ids, lets new rows carry on from the highest. */
export async function advanceSequences(tx: Queryable, tables: string[]): Promise<void> {
  const identityColumns = await tx.execute<{ table: string; column: string }>(sql`
    select attrelid::regclass::text as "table", attname::text as "column"
    from pg_attribute where attidentity <> '' and pg_table_is_visible(attrelid)`);
  for (const { table, column } of identityColumns.filter((row) => tables.includes(row.table))) {
    const next = sql`(select coalesce(max(${sql.identifier(column)}), 0) + 1 from ${sql.identifier(table)})`;
    await tx.execute(
      sql`select setval(pg_get_serial_sequence(${table}, ${column}), ${next}, false)`,
    );
  }
}
