import { eq, inArray, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { settings } from "@/db/schema/site";

const storedRows = reusable((db, keys: string[]) =>
  db.select().from(settings).where(inArray(settings.key, keys)),
);

interface Batch {
  keys: string[];
  rows: Promise<(typeof settings.$inferSelect)[]>;
}

const unsent = new WeakMap<Queryable, Batch>();

/** A page asks for several keys at once, and they share a query. */
function batchFor(db: Queryable): Batch {
  const keys: string[] = [];
  const batch = unsent.get(db) ?? {
    keys,
    rows: Promise.resolve().then(() => {
      unsent.delete(db);
      return storedRows(db, keys).execute();
    }),
  };
  unsent.set(db, batch);
  return batch;
}

/** Small site-wide values, as JSON under a key that one subject owns. */
export async function readStored<T>(db: Queryable, key: string): Promise<T | undefined> {
  const { keys, rows } = batchFor(db);
  if (!keys.includes(key)) keys.push(key);
  const row = (await rows).find((found) => found.key === key);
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
