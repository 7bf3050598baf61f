import { and, inArray, isNotNull, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entries } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import { monthlyTotals } from "@/db/schema/totals";
import { insertBulk } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import { monthOf } from "@/lib/scoring/calendar";
import { multipliedGain } from "@/lib/scoring/multiplier";
import { subtractScore, ZERO_SCORE, type Score } from "@/lib/scoring/score";
import { Counter, type Outcome } from "./counter";
import { doubtHappenings } from "./doubt";

export type NewEntry = Required<Omit<typeof entries.$inferInsert, "id" | "recordedAt">>;
export type Amendment = NonNullable<NewEntry["amendment"]>;

/** An entry that no reading is behind. */
export function directEntry(
  cause: "adjustment" | "reset",
  stintId: number,
  at: Date,
  { points, multiplied, units }: Score,
): NewEntry {
  return {
    stintId,
    at,
    points,
    multiplied,
    units,
    cause,
    estimated: false,
    readingAt: null,
    amendment: null,
  };
}

/** Appends entries and returns their ids. A closed month that gets one is due a revision. */
export async function appendEntries(w: Write, rows: NewEntry[]): Promise<number[]> {
  const { tx, now } = w;
  if (rows.length === 0) return [];
  const added = await insertBulk(
    tx,
    entries,
    rows.map((row) => ({ ...row, recordedAt: now })),
    sql`returning id`,
  );
  const touched = [...new Set(rows.map((row) => monthOf(row.at)))];
  await tx
    .update(months)
    .set({ needsRevision: true })
    .where(and(inArray(months.month, touched), isNotNull(months.closedAt)));
  await doubtHappenings(w, rows);
  return added.map((row) => Number(row.id));
}

/** The entries for what replays have changed. Multiplied points are rounded on each stint's month. */
export async function entriesFor(
  db: Queryable,
  outcomes: readonly (readonly [Counter, Outcome])[],
  amendment: Amendment,
): Promise<NewEntry[]> {
  const scored = outcomes.flatMap(([counter, { changes }]) =>
    changes.flatMap((line) => {
      const stint = counter.record.stints.find(({ id }) => id === line.stintId);
      const isFirst =
        line.points >= 0 &&
        line.units >= 0 &&
        counter.fresh.some(({ at }) => at === line.readingAt);
      return stint ? [{ line, stint, isFirst, month: monthOf(new Date(line.at)) }] : [];
    }),
  );
  if (scored.length === 0) return [];
  const touched = [...new Set(scored.map(({ month }) => month))];
  const totals = await db
    .select({
      stintId: monthlyTotals.stintId,
      month: monthlyTotals.month,
      points: monthlyTotals.polledPoints,
    })
    .from(monthlyTotals)
    .where(
      and(
        inArray(monthlyTotals.stintId, [...new Set(scored.map(({ stint }) => stint.id))]),
        inArray(monthlyTotals.month, touched),
      ),
    );
  const running = new Map(
    totals.map(({ stintId, month, points }) => [`${stintId} ${month}`, points]),
  );
  const resets = await db
    .select({ month: months.month, through: months.resetThroughStintId })
    .from(months)
    .where(and(inArray(months.month, touched), isNotNull(months.resetThroughStintId)));

  return scored.flatMap(
    ({ line: { points, units, estimated, at, readingAt }, stint, isFirst, month }) => {
      const soFar = running.get(`${stint.id} ${month}`) ?? 0;
      running.set(`${stint.id} ${month}`, soFar + points);
      const entry: NewEntry = {
        stintId: stint.id,
        at: new Date(at),
        points,
        multiplied: multipliedGain(soFar, points, stint.multiplier),
        units,
        cause: "poll",
        estimated,
        readingAt: new Date(readingAt),
        amendment: isFirst ? null : amendment,
      };
      // A reset also cancels what turns out later to have been earned before it.
      const isCancelled = resets.some(
        (reset) => reset.month === month && stint.id <= (reset.through ?? 0),
      );
      return isCancelled
        ? [entry, directEntry("reset", stint.id, entry.at, subtractScore(ZERO_SCORE, entry))]
        : [entry];
    },
  );
}
