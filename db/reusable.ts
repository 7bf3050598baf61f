import { LRUCache } from "lru-cache";
import type { Queryable } from "./client";

interface Prepared<Result> {
  /** Takes the values of its `sql.placeholder()`s, as the driver wants them: a time as text. */
  execute(values?: Record<string, unknown>): Promise<Result>;
}

export interface Preparable<Result> {
  prepare(name?: string): Prepared<Result>;
}

/** Enough for the leaders and the months that are being read. */
const KEPT = 32;

/**
 * A query that is built once for each set of arguments, and not for each run. Building a
 * page's queries costs about as much as running them. No result is kept. The arguments must be
 * plain data, and what changes with each run belongs in a placeholder.
 */
export function reusable<Args extends unknown[], Result>(
  build: (db: Queryable, ...args: Args) => Preparable<Result>,
  /** For a query whose best plan depends on its placeholders. */
  { planEachRun = false } = {},
): (db: Queryable, ...args: Args) => Prepared<Result> {
  const byDatabase = new WeakMap<Queryable, LRUCache<string, Prepared<Result>>>();
  return (db, ...args) => {
    const kept = byDatabase.get(db) ?? new LRUCache<string, Prepared<Result>>({ max: KEPT });
    byDatabase.set(db, kept);
    const key = JSON.stringify(args);
    // The driver names statements itself; any name asks it to.
    const query = kept.get(key) ?? build(db, ...args).prepare(planEachRun ? undefined : "reusable");
    kept.set(key, query);
    return query;
  };
}
