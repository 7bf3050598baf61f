import type { Queryable } from "@/db/client";
import { groupBy } from "@/lib/core/collections";
import { DAY_MS, elapsedMs, HOUR_MS, MINUTE_MS } from "@/lib/core/time";
import { listWaitingDraws } from "@/lib/events/draws/seed";
import { listOpenEvents, spanOf, type SiteEvent, type Source } from "@/lib/events/event";
import { hasEvents } from "@/lib/events/on-show";
import { hourlySlot } from "@/lib/ledger/polling/slots";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import { LEAD_MS } from "@/lib/scoring/events/span";
import { TRAITS } from "@/lib/sources/lists/traits";
import type { ListAddress, ListKind, Memo } from "@/lib/sources/lists/types";

/** One request, and all that waits for it. */
export interface Feed {
  key: string;
  kind: ListKind;
  sources: Source[];
  events: SiteEvent[];
  /** A draw takes its seed from the next reply. */
  seedsDraw: boolean;
  state: FeedState;
}

/** Times are milliseconds. */
export interface FeedState {
  asks: number;
  askedAt?: number;
  /** The time of the newest good reply. */
  at?: number;
  failures: number;
  quietUntil?: number;
  /** When it was last asked which accounts have been deleted. */
  erasedAt?: number;
  /** When it was last asked for names that it had not given. */
  labelledAt?: number;
  memo: Memo;
}

/** A file that has not changed costs next to nothing, and its minute drifts. */
const FILE_CHECK_MS = 20 * MINUTE_MS;
/** Spares a project the hourly request if a start or end has just caused one. */
const SHORTEST_PAUSE_MS = 30 * MINUTE_MS;
const SEED_LIST: ListAddress = { kind: "folding", url: "", of: "members", teams: [] };

function feedKey(app: App, list: ListAddress): string {
  return app.lists[list.kind].feedOf(list);
}

export function storeFeedState(db: Queryable, key: string, state: FeedState): Promise<void> {
  return store(db, `feed:${key}`, state);
}

async function loadFeedState(db: Queryable, key: string): Promise<FeedState> {
  return (await readStored<FeedState>(db, `feed:${key}`)) ?? { asks: 0, failures: 0, memo: {} };
}

/** Long before the start, only sign-ups need the list, and one a day will do for them. */
function needsReadings(
  { startsAt, namesWantedAt, source: { readAt } }: SiteEvent,
  now: Date,
): boolean {
  if (elapsedMs(now, startsAt) <= LEAD_MS) return true;
  return namesWantedAt !== null && (!readAt || elapsedMs(readAt, namesWantedAt) > DAY_MS);
}

/** Those that something waits for. */
export async function listFeeds(app: App, now: Date): Promise<Feed[]> {
  const { db } = app;
  if (!(await hasEvents(db))) return [];
  const near = (await listOpenEvents(db)).filter((event) => needsReadings(event, now));
  const byFeed = groupBy(near, ({ source }) => feedKey(app, source));
  const seedFeed = (await listWaitingDraws(db)).length > 0 ? feedKey(app, SEED_LIST) : undefined;
  if (seedFeed && !byFeed.has(seedFeed)) byFeed.set(seedFeed, []);
  return Promise.all(
    [...byFeed].map(async ([key, events]) => ({
      key,
      kind: events[0]?.source.kind ?? SEED_LIST.kind,
      sources: [...new Map(events.map(({ source }) => [source.id, source])).values()],
      events,
      seedsDraw: key === seedFeed,
      state: await loadFeedState(db, key),
    })),
  );
}

/** A list that was not followed when the newest reply came. */
export function isBehind({ state }: Feed, { readAt, failure }: Source): boolean {
  return !failure && (readAt?.getTime() ?? 0) < (state.at ?? 0);
}

export function isDue(feed: Feed, time: Date): boolean {
  const { askedAt = Infinity, quietUntil = 0, failures } = feed.state;
  const now = time.getTime();
  // A time still to come is from a clock that was wrong.
  if (askedAt > now + HOUR_MS) return true;
  if (now < quietUntil) return false;
  const boundaries = feed.events
    .map(spanOf)
    .flatMap(({ startsAt, endsAt, countsUntil }) => [startsAt, endsAt, countsUntil]);
  if (boundaries.some((boundary) => askedAt < boundary && boundary <= now)) return true;
  const isNewHour = askedAt < hourlySlot(time).getTime();
  if (!TRAITS[feed.kind].isPublished) return isNewHour && now - askedAt >= SHORTEST_PAUSE_MS;
  return (
    isNewHour ||
    now - askedAt >= FILE_CHECK_MS * 2 ** failures ||
    feed.sources.some((source) => isBehind(feed, source))
  );
}
