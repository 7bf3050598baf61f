import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { auditEvents, dataVersions } from "@/db/schema/site";
import { Refusal } from "@/lib/core/refusal";
import { describeActor, type Actor } from "./actor";
import type { App } from "./app";
import { insertChunks } from "./insert";
import { checkEncryptionKey } from "./key-check";

export type DataScope = typeof dataVersions.$inferSelect.scope;

export interface AuditEvent {
  /** "noun.verb", such as "team.create". */
  action: string;
  /** What it happened to, by name. */
  subject: string;
  /** Never holds a passkey or another secret. */
  before?: object;
  after?: object;
}

/** An open transaction that holds the league's lock. It must not wait on the network. */
export interface Write {
  app: App;
  actor: Actor;
  tx: Queryable;
  now: Date;
  audit(event: AuditEvent): void;
}

export function requireAdmin(actor: Actor): void {
  if (actor.role !== "admin" && actor.role !== "system") {
    throw new Refusal("FORBIDDEN", "Only an admin can do that.");
  }
}

/** Returns their id. */
export function requireParticipant(actor: Actor): number {
  if (actor.role !== "participant")
    throw new Refusal("FORBIDDEN", "Sign in as a participant to do that.");
  return actor.participantId;
}

/** How long a busy server may go by a version that it has read. */
export const VERSION_TRUSTED_MS = 15;

/** After a commit, and before anyone is told of it: waits until no server can still go by the old version. */
export function untilVisible(): Promise<void> {
  // A timer can fire a millisecond early.
  return sleep(VERSION_TRUSTED_MS + 1);
}

/** Outdates the cached pages that show this scope, from the moment the transaction commits. */
export async function raiseVersion(tx: Queryable, scope: DataScope): Promise<void> {
  await tx
    .insert(dataVersions)
    .values({ scope, version: 1 })
    .onConflictDoUpdate({
      target: dataVersions.scope,
      set: { version: sql`${dataVersions.version} + 1` },
    });
}

/**
 * The only way to change the league. Raising the version locks its row, so writers on all
 * instances take turns, and whatever `change` checks still holds when it commits.
 */
export async function write<T>(
  app: App,
  actor: Actor,
  change: (w: Write) => Promise<T>,
): Promise<T> {
  const events: AuditEvent[] = [];
  const by = describeActor(actor);
  const outcome = await app.db.transaction(async (tx) => {
    await raiseVersion(tx, "league");
    // An instance that outlives a change of key would store secrets that no other can read.
    await checkEncryptionKey(app, tx);
    const now = app.clock();
    const result = await change({ app, actor, tx, now, audit: (event) => events.push(event) });
    await insertChunks(
      tx,
      auditEvents,
      events.map((event) => ({ ...event, at: now, actor: by })),
    );
    return result;
  });
  for (const { action, subject } of events) app.log.audit.info({ actor: by, subject }, action);
  // A job or a command makes many writes, and waits once at its end.
  if (actor.role !== "system") await untilVisible();
  return outcome;
}
