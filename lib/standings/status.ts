import { and, eq, isNotNull, isNull, lt, lte, not, or, sql, type SQL } from "drizzle-orm";
import { asList } from "@/db/by-column";
import { reusable } from "@/db/reusable";
import { identities } from "@/db/schema/ledger";
import { questions } from "@/db/schema/replay";
import { only } from "@/lib/core/collections";
import { elapsedMs, MINUTE_MS, shift } from "@/lib/core/time";
import { loadCalendar, wasPlayed } from "@/lib/ledger/opening";
import { lastGoodPollText } from "@/lib/ledger/polling/poll";
import { nextSlot } from "@/lib/ledger/polling/slots";
import { isAsked } from "@/lib/ledger/questions";
import type { App } from "@/lib/platform/app";
import {
  monthOf,
  shiftMonth,
  type Calendar,
  type Month,
  type MonthWindow,
} from "@/lib/scoring/calendar";
import { STUCK_AFTER_MS } from "@/lib/scoring/replay/spikes";
import { unclosedBefore } from "./results/close";

/** Two polls missed. */
const STALE_AFTER_MS = 130 * MINUTE_MS;

/** How far the figures on a page can be trusted. */
export interface LeagueStatus {
  now: Date;
  calendar: Calendar;
  window: MonthWindow;
  /** False between a close and the next opening. */
  running: boolean;
  /** The running month, or between months the one that has just ended, if it was played. */
  featured: MonthWindow;
  lastUpdate: Date | null;
  nextUpdate: Date | null;
  stale: boolean;
  provisional: Month[];
  /** Participants with a gain on hold, with a total below its highest, and without a recent reading. */
  held: Set<number>;
  stuck: Set<number>;
  unread: Set<number>;
}

export const MONTH_STATES = ["upcoming", "running", "provisional", "final"] as const;
export type MonthState = (typeof MONTH_STATES)[number];

/** For the present month, or one that was played. */
export function monthState(
  { window, running, provisional }: LeagueStatus,
  month: Month,
): MonthState {
  if (month === window.month) return running ? "running" : "upcoming";
  return provisional.includes(month) ? "provisional" : "final";
}

const statusFacts = reusable((db, month: Month) => {
  const isUnread = and(
    isNull(identities.endedAt),
    lt(identities.lastReadAt, sql.placeholder("staleSince")),
  );
  const isStuck = and(
    isNull(identities.endedAt),
    or(
      lte(identities.belowMarkSince, sql.placeholder("stuckSince")),
      isAsked("drop", and(isNotNull(questions.risingSince), eq(questions.healed, false))),
    ),
  );
  const whoIs = (trouble: SQL | undefined): SQL<number[]> =>
    asList(db.select({ id: identities.participantId }).from(identities).where(trouble));
  return db
    .select({
      lastPoll: lastGoodPollText,
      provisional: asList<Month>(unclosedBefore(db, month)),
      held: whoIs(isAsked("hold")),
      stuck: whoIs(isStuck),
      unread: whoIs(and(isUnread, not(isAsked("hold")))),
    })
    .from(sql`(select) as always`);
});

export async function loadStatus(app: App, now: Date = app.clock()): Promise<LeagueStatus> {
  const { db, config } = app;
  const [calendar, facts] = await Promise.all([
    loadCalendar(app),
    statusFacts(db, monthOf(now)).execute({
      staleSince: shift(now, -STALE_AFTER_MS).toISOString(),
      stuckSince: shift(now, -STUCK_AFTER_MS).toISOString(),
    }),
  ]);
  const { lastPoll, provisional, held, stuck, unread } = only(facts);
  const lastUpdate = lastPoll ? new Date(JSON.parse(lastPoll) as string) : null;
  const window = calendar(monthOf(now));
  const running = now >= window.opensAt;
  const previous = calendar(shiftMonth(window.month, -1));
  return {
    now,
    calendar,
    window,
    running,
    featured: !running && (await wasPlayed(db, previous.month)) ? previous : window,
    lastUpdate,
    nextUpdate: config.STATS_ENABLED ? nextSlot(calendar, now) : null,
    stale:
      unread.length + held.length > 0 &&
      (!lastUpdate || elapsedMs(lastUpdate, now) > STALE_AFTER_MS),
    provisional,
    held: new Set(held),
    stuck: new Set(stuck),
    unread: new Set(unread),
  };
}
