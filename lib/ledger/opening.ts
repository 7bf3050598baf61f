import { and, eq, gt, lt, max, min, sql } from "drizzle-orm";
import { wholeColumn } from "@/db/by-column";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { stints, unscoredGains } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import { only } from "@/lib/core/collections";
import type { App } from "@/lib/platform/app";
import { savedSettings, settingsFrom } from "@/lib/platform/settings/site";
import type { Write } from "@/lib/platform/write";
import {
  createCalendar,
  monthOf,
  monthRange,
  parseMonth,
  shiftMonth,
  type Calendar,
  type Month,
} from "@/lib/scoring/calendar";
import { lastCancelledInLedger } from "./resets";

const openings = reusable((db) =>
  db
    .select({
      month: wholeColumn<Month>(months.month),
      opensAt: wholeColumn<number>(sql`round(date_part('epoch', ${months.opensAt}) * 1000)`),
      saved: savedSettings,
    })
    .from(months),
);

/** In one query, so that the start day and the openings are of the same moment. */
export async function loadCalendar(app: App, db: Queryable = app.db): Promise<Calendar> {
  const { month, opensAt, saved } = only(await openings(db).execute());
  return createCalendar(
    settingsFrom(app, saved).startDay,
    new Map(month.map((key, row) => [key, new Date(opensAt[row] ?? 0)])),
  );
}

/** Months whose opening has passed unrecorded. The first is that of the first participant. */
export async function unopenedMonths(
  db: Queryable,
  calendar: Calendar,
  now: Date,
): Promise<Month[]> {
  const [newest] = await db.select({ month: max(months.month) }).from(months);
  let first = newest?.month && shiftMonth(newest.month, 1);
  if (!first) {
    const [earliest] = await db.select({ at: min(stints.startedAt) }).from(stints);
    if (!earliest?.at) return [];
    first = monthOf(earliest.at);
  }
  return monthRange(first, monthOf(now)).filter((month) => calendar(month).opensAt <= now);
}

/** Adds the month's row, with any reset that came before it. */
async function recordOpening(tx: Queryable, month: Month, opensAt: Date): Promise<void> {
  await tx
    .insert(months)
    .values({ month, opensAt, resetThroughStintId: lastCancelledInLedger(month) });
}

/** Records every opening that has passed, and returns the calendar. */
export async function openMonths({ app, tx, now }: Write): Promise<Calendar> {
  const calendar = await loadCalendar(app, tx);
  const due = await unopenedMonths(tx, calendar, now);
  for (const month of due) {
    // An earlier start day applies from when it is set, not to gains that were already left out.
    const { opensAt, endsAt } = calendar(month);
    const [left] = await tx
      .select({ at: max(unscoredGains.at) })
      .from(unscoredGains)
      .where(
        and(
          eq(unscoredGains.reason, "outside"),
          gt(unscoredGains.at, opensAt),
          lt(unscoredGains.at, endsAt),
        ),
      );
    await recordOpening(tx, month, left?.at ?? opensAt);
  }
  return due.length > 0 ? loadCalendar(app, tx) : calendar;
}

/**
 * Runs a change of the start day so that it leaves the past as it is: a month that has opened keeps
 * its opening, and one whose new day has passed already opens now. Returns the new calendar.
 */
export async function keepingThePast(w: Write, change: () => Promise<void>): Promise<Calendar> {
  const { app, tx, now } = w;
  await openMonths(w);
  await change();
  for (const month of await unopenedMonths(tx, await loadCalendar(app, tx), now))
    await recordOpening(tx, month, now);
  return loadCalendar(app, tx);
}

export async function wasPlayed(db: Queryable, month: Month): Promise<boolean> {
  return (await db.$count(months, eq(months.month, month))) > 0;
}

/** The month that a text names, if it is the present one or was played. */
export async function knownMonth(app: App, text: string): Promise<Month | null> {
  const month = parseMonth(text);
  return month && (month === monthOf(app.clock()) || (await wasPlayed(app.db, month)))
    ? month
    : null;
}
