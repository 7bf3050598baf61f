import { and, desc, inArray, isNotNull, isNull, lte, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { outbox } from "@/db/schema/jobs";
import { DAY_MS, elapsedMs, MINUTE_MS, shift } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { insertChunks } from "@/lib/platform/insert";
import { loadSettings } from "@/lib/platform/settings/site";
import { loadStatus } from "@/lib/standings/status";
import { MAX_MESSAGE_LENGTH, type DeliveryFailure } from "./discord";
import { eventInboxNotices, type EventInboxNotices } from "./events";
import { NOTICE_KINDS, type Hook } from "./kinds";
import { NOTICE_SOURCES } from "./notices";
import { dropPassedWarnings, firstAttemptAt, isReady } from "./recheck";
import { withLink } from "./send";
import type { DiscordSettings } from "./settings";

type NewItem = typeof outbox.$inferInsert;
export type OutboxItem = typeof outbox.$inferSelect;

/** Older news is dropped, which is what keeps a catch-up from flooding the channel. */
export const FRESH_FOR_MS = DAY_MS / 2;
const MAX_ATTEMPTS = 8;
const SEPARATOR = "\n\n";

export function isFresh(at: Date, now: Date): boolean {
  return at <= shift(now, MINUTE_MS) && elapsedMs(at, now) <= FRESH_FOR_MS;
}

/** Notices that are switched on and fresh, whether or not they are in the outbox. */
async function currentNotices(
  app: App,
  { sealedUrls, enabled }: DiscordSettings,
): Promise<NewItem[]> {
  const status = await loadStatus(app);
  const { now } = status;
  const { rootUrl } = await loadSettings(app);
  // Three kinds draw on the events' inbox.
  let inbox: Promise<EventInboxNotices> | undefined;
  const ofEvents = (): Promise<EventInboxNotices> => (inbox ??= eventInboxNotices(app.db, now));
  const items = [];
  for (const kind of enabled) {
    const { hook, page } = NOTICE_KINDS[kind];
    if (!sealedUrls[hook]) continue;
    const notices = await NOTICE_SOURCES[kind](app, status, ofEvents);
    for (const { subject, at, content, path = page } of notices) {
      if (!isFresh(at, now)) continue;
      const key = `${kind}:${subject}`;
      items.push({
        key,
        hook,
        content: withLink(content, rootUrl, path),
        createdAt: now,
        nextAttemptAt: firstAttemptAt(key, now),
      });
    }
  }
  return items;
}

export async function newNotices(app: App, settings: DiscordSettings): Promise<NewItem[]> {
  return withoutKnown(app.db, await currentNotices(app, settings));
}

/** The outbox takes each key once. */
export async function withoutKnown<Item extends { key: string }>(
  db: Queryable,
  items: Item[],
): Promise<Item[]> {
  const known = await db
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
  const current = await currentNotices(app, settings);
  await dropPassedWarnings(app.db, isNull(outbox.participantId), current);
  await insertChunks(app.db, outbox, await withoutKnown(app.db, current));
}

export async function hasMailToSend(db: Queryable, now: Date): Promise<boolean> {
  return (await db.$count(outbox, lte(outbox.nextAttemptAt, now))) > 0;
}

/** Of those for the league's own hooks. */
export async function newestMessage(
  db: Queryable,
): Promise<(OutboxItem & { hook: Hook }) | undefined> {
  const [item] = await db
    .select()
    .from(outbox)
    .where(isNull(outbox.participantId))
    .orderBy(desc(outbox.createdAt))
    .limit(1);
  return item && item.hook !== "personal" ? { ...item, hook: item.hook } : undefined;
}

function fillOneMessage(items: OutboxItem[]): OutboxItem[] {
  let length = -SEPARATOR.length;
  return items.filter(
    (item) => (length += SEPARATOR.length + item.content.length) <= MAX_MESSAGE_LENGTH,
  );
}

/**
 * Posts at most one message, holding as many of one hook's waiting notices as fit. Without `send`,
 * the hook is gone and they are dropped. Returns a failure, if any.
 */
export async function deliver(
  app: App,
  forHook: SQL,
  send?: (content: string) => Promise<DeliveryFailure | undefined>,
): Promise<string | undefined> {
  const { db } = app;
  const now = app.clock();
  const waiting = and(forHook, isNotNull(outbox.nextAttemptAt), isReady(now));
  const expired = and(waiting, send ? lte(outbox.createdAt, shift(now, -FRESH_FOR_MS)) : undefined);
  await db
    .update(outbox)
    .set({ nextAttemptAt: null, failure: "Dropped before it could be sent." })
    .where(expired);
  const items = await db.select().from(outbox).where(waiting).orderBy(outbox.createdAt, outbox.key);
  const [oldest] = items;
  if (!send || !oldest?.nextAttemptAt) return undefined;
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
  const failure = await send(batch.map((item) => item.content).join(SEPARATOR));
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
