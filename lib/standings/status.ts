import { and, eq, isNull, lt, or } from "drizzle-orm";
import { holds, identities } from "@/db/schema/ledger";
import { elapsedMs, MINUTE_MS, shift } from "@/lib/core/time";
import { loadCalendar, wasPlayed } from "@/lib/ledger/opening";
import { lastGoodPoll } from "@/lib/ledger/polling/poll";
import { nextSlot } from "@/lib/ledger/polling/slots";
import type { App } from "@/lib/platform/app";
import {
  monthOf,
  shiftMonth,
  type Calendar,
  type Month,
  type MonthWindow,
} from "@/lib/scoring/calendar";
import { provisionalMonths } from "./results/close";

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
  /** Participants with a gain on hold, and those without a recent reading. */
  held: Set<number>;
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

export async function loadStatus(app: App): Promise<LeagueStatus> {
  const { db, config } = app;
  const now = app.clock();
  const isUnread = and(
    isNull(identities.endedAt),
    lt(identities.lastReadAt, shift(now, -STALE_AFTER_MS)),
  );
  const [calendar, lastUpdate, provisional, troubled] = await Promise.all([
    loadCalendar(app),
    lastGoodPoll(db),
    provisionalMonths(db, now),
    db
      .select({ id: identities.participantId, holdId: holds.id })
      .from(identities)
      .leftJoin(holds, and(eq(holds.identityId, identities.id), eq(holds.state, "open")))
      .where(or(isUnread, eq(holds.state, "open"))),
  ]);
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
    stale: troubled.length > 0 && (!lastUpdate || elapsedMs(lastUpdate, now) > STALE_AFTER_MS),
    provisional,
    held: new Set(troubled.filter((row) => row.holdId !== null).map((row) => row.id)),
    unread: new Set(troubled.filter((row) => row.holdId === null).map((row) => row.id)),
  };
}
