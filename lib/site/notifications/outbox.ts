import { and, desc, eq, inArray, isNotNull, lte } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { outbox } from "@/db/schema/jobs";
import { DAY_MS, elapsedMs, MINUTE_MS, shift } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { insertChunks } from "@/lib/platform/insert";
import { loadSettings } from "@/lib/platform/settings/site";
import { loadStatus } from "@/lib/standings/status";
import { MAX_MESSAGE_LENGTH } from "./discord";
import { NOTICE_KINDS, type Hook } from "./kinds";
import { NOTICE_SOURCES } from "./notices";
import { sendToHook, withLink } from "./send";
import type { DiscordSettings } from "./settings";

export type OutboxItem = typeof outbox.$inferSelect;

/** Older news is dropped, which is what keeps a catch-up from flooding the channel. */
const FRESH_FOR_MS = DAY_MS / 2;
const MAX_ATTEMPTS = 8;
const SEPARATOR = "\n\n";

/** Notices that are switched on, fresh, and not in the outbox yet. */
export async function newNotices(
  app: App,
  { sealedUrls, enabled }: DiscordSettings,
): Promise<(typeof outbox.$inferInsert)[]> {
  const status = await loadStatus(app);
  const { now } = status;
  const { rootUrl } = await loadSettings(app);
  const items = [];
  for (const kind of enabled) {
    const { hook, page } = NOTICE_KINDS[kind];
    for (const { subject, at, content, path = page } of sealedUrls[hook]
      ? await NOTICE_SOURCES[kind](app, status)
      : []) {
      if (at > shift(now, MINUTE_MS) || elapsedMs(at, now) > FRESH_FOR_MS) continue;
      items.push({
        key: `${kind}:${subject}`,
        hook,
        content: withLink(content, rootUrl, path),
        createdAt: now,
        nextAttemptAt: now,
      });
    }
  }
  const known = await app.db
    .select({ key: outbox.key })
    .from(outbox)
    .where(
      inArray(
        outbox.key,
        items.map((item) => item.key),
      ),
    );
  const knownKeys = new Set(known.map((row) => row.key));
  return [
    ...new Map(
      items.filter((item) => !knownKeys.has(item.key)).map((item) => [item.key, item]),
    ).values(),
  ];
}

export async function queueNotices(app: App, settings: DiscordSettings): Promise<void> {
  await insertChunks(app.db, outbox, await newNotices(app, settings));
}

export async function hasMailToSend(db: Queryable, now: Date): Promise<boolean> {
  return (await db.$count(outbox, lte(outbox.nextAttemptAt, now))) > 0;
}

export async function newestMessage(db: Queryable): Promise<OutboxItem | undefined> {
  return (await db.select().from(outbox).orderBy(desc(outbox.createdAt)).limit(1))[0];
}

function fillOneMessage(items: OutboxItem[]): OutboxItem[] {
  let length = -SEPARATOR.length;
  return items.filter(
    (item) => (length += SEPARATOR.length + item.content.length) <= MAX_MESSAGE_LENGTH,
  );
}

/** Posts at most one message, holding as many waiting notices as fit. Returns a failure, if any. */
export async function deliver(
  app: App,
  hook: Hook,
  sealedUrl: string | undefined,
): Promise<string | undefined> {
  const { db } = app;
  const now = app.clock();
  const waiting = and(eq(outbox.hook, hook), isNotNull(outbox.nextAttemptAt));
  const expired = and(
    waiting,
    sealedUrl ? lte(outbox.createdAt, shift(now, -FRESH_FOR_MS)) : undefined,
  );
  await db
    .update(outbox)
    .set({ nextAttemptAt: null, failure: "Dropped before it could be sent." })
    .where(expired);
  const items = await db.select().from(outbox).where(waiting).orderBy(outbox.createdAt, outbox.key);
  const [oldest] = items;
  if (!sealedUrl || !oldest?.nextAttemptAt) return undefined;
  if (oldest.nextAttemptAt > now) {
    // Discord's limit is on the hook, so newer notices wait with the oldest.
    await db.update(outbox).set({ nextAttemptAt: oldest.nextAttemptAt }).where(waiting);
    return undefined;
  }

  const batch = fillOneMessage(items);
  const inBatch = inArray(
    outbox.key,
    batch.map((item) => item.key),
  );
  const attempts = oldest.attempts + 1;
  const failure = await sendToHook(
    app,
    hook,
    sealedUrl,
    batch.map((item) => item.content).join(SEPARATOR),
  );
  if (!failure) {
    await db
      .update(outbox)
      .set({ attempts, sentAt: now, nextAttemptAt: null, failure: null })
      .where(inBatch);
    return undefined;
  }
  const retryAt = shift(now, Math.max(failure.retryAfterMs, 2 ** oldest.attempts * MINUTE_MS));
  const nextAttemptAt = failure.canRecover && attempts < MAX_ATTEMPTS ? retryAt : null;
  await db.update(outbox).set({ attempts, nextAttemptAt, failure: failure.message }).where(inBatch);
  return failure.message;
}
