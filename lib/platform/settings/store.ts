import { eq, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { settings } from "@/db/schema/site";

const storedRow = reusable((db, key: string) =>
  db.select().from(settings).where(eq(settings.key, key)),
);

/** Small site-wide values, as JSON under a key that one subject owns. */
export async function readStored<T>(db: Queryable, key: string): Promise<T | undefined> {
  const [row] = await storedRow(db, key).execute();
  return row && (JSON.parse(row.value) as T);
}

/** The JSON text under a key, as part of another query. */
export function storedText(key: string): SQL<string | null> {
  return sql`(select value from ${settings} where key = ${key})`;
}

export async function forget(db: Queryable, key: string): Promise<void> {
  await db.delete(settings).where(eq(settings.key, key));
}

export async function store(db: Queryable, key: string, content: unknown): Promise<void> {
  const value = JSON.stringify(content);
  await db
    .insert(settings)
    .values({ key, value })
    .onConflictDoUpdate({ target: settings.key, set: { value } });
}
