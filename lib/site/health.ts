import { sql } from "drizzle-orm";
import journal from "@/db/migrations/meta/_journal.json" with { type: "json" };

import { SECOND_MS } from "@/lib/core/time";
import { lastGoodPoll } from "@/lib/ledger/polling/poll";
import type { App } from "@/lib/platform/app";
import { findStall } from "@/lib/platform/jobs/pulse";
import type { DataScope } from "@/lib/platform/write";

/** `warning` and `jobsLastRun` are there only while jobs have stalled. */
export type Health =
  | { status: "ok"; lastGoodPoll: Date | null; warning?: string; jobsLastRun?: Date | null }
  | { status: "unavailable"; reason: string };

/** A database that takes longer than this over a trivial query counts as down. */
const PATIENCE_MS = 3 * SECOND_MS;

function promptly<T>(query: PromiseLike<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new Error("The database did not answer in time.")),
      PATIENCE_MS,
    );
    Promise.resolve(query)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

export async function checkHealth(app: App): Promise<Health> {
  const { db } = app;
  try {
    const [applied, poll] = await promptly(
      Promise.all([db.$count(sql`drizzle.__drizzle_migrations`), lastGoodPoll(db)]),
    );
    if (applied < journal.entries.length)
      return { status: "unavailable", reason: "The database is not migrated." };
    const stall = await promptly(findStall(app));
    return {
      status: "ok",
      lastGoodPoll: poll,
      ...(stall && { warning: stall.message, jobsLastRun: stall.lastRun }),
    };
  } catch {
    return { status: "unavailable", reason: "The database is unreachable or not migrated." };
  }
}

export type DataVersions = Partial<Record<DataScope, string>>;

/** Straight on the driver: a server asks this for nearly every request. */
export async function readDataVersions({ db }: App): Promise<DataVersions> {
  const query = db.$client
    .unsafe("select scope, version from data_versions", [], { prepare: true })
    .values();
  return Object.fromEntries(await promptly(query));
}
