import { eq } from "drizzle-orm";
import { sources } from "@/db/schema/sources";
import { count } from "@/lib/core/format";
import { formatTime } from "@/lib/core/format-time";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "@/lib/core/time";
import { seedDraws } from "@/lib/events/draws/seed";
import type { Source } from "@/lib/events/event";
import { followSource } from "@/lib/events/planning/choose-source";
import { linkCounters } from "@/lib/events/scoring/roll";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import type { JobOutcome } from "@/lib/platform/jobs/types";
import { write, type Write } from "@/lib/platform/write";
import { TRAITS } from "@/lib/sources/lists/traits";
import type { FeedReply, Snapshot } from "@/lib/sources/lists/types";
import type { Patience } from "@/lib/sources/types";
import { isBehind, storeFeedState, type Feed, type FeedState } from "./feeds";
import { eraseNames, listAbsentKeys } from "./names";
import { loadKnown, noteFailure, recordList, type Known } from "./record";

const LONGEST_BACK_OFF_MS = 8 * HOUR_MS;
/** So that a wait of whole hours ends before the hourly slot, and not just after it. */
const SLACK_MS = 5 * MINUTE_MS;

function stateAfter(
  { state }: Feed,
  { outcome, memo, quietMs }: FeedReply,
  now: number,
): FeedState {
  const asked = { ...state, memo, asks: state.asks + 1, askedAt: now, quietUntil: undefined };
  if (outcome.ok) return { ...asked, failures: 0, at: outcome.value?.at.getTime() ?? state.at };
  const failures = state.failures + 1;
  const backOffMs =
    outcome.failure.kind === "throttled"
      ? Math.min(LONGEST_BACK_OFF_MS, 2 ** failures * HOUR_MS) - SLACK_MS
      : 0;
  return { ...asked, failures, quietUntil: now + Math.min(DAY_MS, quietMs || backOffMs) };
}

async function recordSnapshot(
  w: Write,
  feed: Feed,
  snapshot: Snapshot,
  ready: (Known | undefined)[],
): Promise<JobOutcome> {
  const { tx, now } = w;
  const failures: string[] = [];
  let moved = 0;
  for (const [index, { id, readAt }] of feed.sources.entries()) {
    const [source] = await tx.select().from(sources).where(eq(sources.id, id));
    if (!source || (source.readAt && source.readAt >= snapshot.at)) continue;
    const known = source.readAt?.getTime() === readAt?.getTime() ? ready[index] : undefined;
    const outcome = await recordList(tx, source, snapshot.rows[index] ?? null, snapshot, known);
    if (typeof outcome === "number") moved += outcome;
    else {
      failures.push(outcome);
      await noteFailure(tx, source, outcome, now);
    }
  }
  for (const event of feed.events) await linkCounters(tx, event);
  if (snapshot.digest) await seedDraws(w, snapshot.digest, snapshot.at);
  const summary = [
    `As of ${formatTime(snapshot.at, "full")}, ${count(moved, "total")} moved.`,
    ...new Set(failures),
  ].join(" ");
  return failures.length > 0 ? { summary, status: "partial" } : { summary };
}

/** Once a day, and only if someone has left: a deleted account just vanishes from its team's list. */
async function eraseDeleted(
  app: App,
  actor: Actor,
  feed: Feed,
  state: FeedState,
  patience: Patience,
): Promise<void> {
  const [source] = feed.sources;
  const now = app.clock().getTime();
  const client = app.lists[feed.kind];
  if (!client.erased || source?.of !== "members" || now - (state.erasedAt ?? 0) < DAY_MS) return;
  const absent = await listAbsentKeys(app.db, source.id);
  if (absent.length === 0) return;
  await storeFeedState(app.db, feed.key, { ...state, erasedAt: now });
  const keys = await client.erased(source, absent, patience);
  if (keys.length > 0) await write(app, actor, ({ tx }) => eraseNames(tx, source, keys));
}

/** A project that was down when it was chosen has given no names, and goes by its host. */
function lacksNames({ kind, of, url, project, teamName }: Source): boolean {
  return (
    TRAITS[kind].hasProjects && (project === new URL(url).host || (of === "members" && !teamName))
  );
}

/** At most once a day. Returns the feed's state after it. */
async function fetchMissingNames(
  app: App,
  actor: Actor,
  feed: Feed,
  state: FeedState,
  patience: Patience,
): Promise<FeedState> {
  const source = feed.sources.find(lacksNames);
  const now = app.clock().getTime();
  if (!source || now - (state.labelledAt ?? 0) < DAY_MS) return state;
  const asked = { ...state, labelledAt: now };
  await storeFeedState(app.db, feed.key, asked);
  const { kind, url, of, teams } = source;
  const list = { kind, url, of, teams };
  const label = await app.lists[kind].label(list, patience);
  if (label.ok) await write(app, actor, ({ tx }) => followSource(tx, { list, label: label.value }));
  return asked;
}

/** Asks once, and stores what is new. */
export async function readFeed(
  app: App,
  actor: Actor,
  feed: Feed,
  patience: Patience,
): Promise<JobOutcome> {
  const now = app.clock();
  const { at, memo } = feed.state;
  const wantsAgain =
    TRAITS[feed.kind].isPublished && feed.sources.some((source) => isBehind(feed, source));
  let loading: Promise<Known[]> = Promise.resolve([]);
  const reply = await app.lists[feed.kind].read({
    ...{ now, memo, patience },
    lists: feed.sources,
    after: at && !wantsAgain ? new Date(at) : null,
    digest: feed.seedsDraw,
    // The first team's only, to spare memory. If this fails, it is loaded again when it is needed.
    onNews: () =>
      (loading = Promise.all(
        feed.sources.slice(0, 1).map((source) => loadKnown(app.db, source)),
      ).catch(() => [])),
  });
  const [{ outcome }, ready] = [reply, await loading];
  const state = stateAfter(feed, reply, now.getTime());
  if (outcome.ok && outcome.value) {
    const snapshot = outcome.value;
    const recorded = await write(app, actor, async (w) => {
      await storeFeedState(w.tx, feed.key, state);
      return recordSnapshot(w, feed, snapshot, ready);
    });
    const named = await fetchMissingNames(app, actor, feed, state, patience);
    await eraseDeleted(app, actor, feed, named, patience);
    return recorded;
  }

  // No page shows any of this to the public, so none needs to be drawn again.
  await app.db.transaction(async (tx) => {
    await storeFeedState(tx, feed.key, state);
    for (const source of feed.sources) {
      const isCurrent = source.readAt?.getTime() === at;
      if (!outcome.ok) await noteFailure(tx, source, outcome.failure.message, now);
      else if (isCurrent)
        await tx
          .update(sources)
          .set({ failure: null, failingSince: null })
          .where(eq(sources.id, source.id));
    }
  });
  return outcome.ok
    ? { summary: "Nothing new." }
    : { summary: outcome.failure.message, status: "failed" };
}
