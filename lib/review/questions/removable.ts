import { and, eq, gt, isNull, lt, notInArray, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { adjustments, entries, stints, unscoredGains } from "@/db/schema/ledger";
import { groupBy } from "@/lib/core/collections";
import { DAY_MS, shift } from "@/lib/core/time";
import { isInPlace } from "@/lib/ledger/carried";
import { total } from "@/lib/ledger/sums";
import type { Month } from "@/lib/scoring/calendar";
import type { Dated } from "@/lib/scoring/happenings/deductions";
import { pointsOf, removeDrop, stillRemoved, type Gain } from "@/lib/scoring/removals";
import { entryMonth } from "@/lib/standings/history/gains";
import type { Case } from "./list";

/** Folding@home does not correct points that are older than this. */
const LOOK_BACK_MS = 92 * DAY_MS;

interface Part {
  stintId: number;
  multiplier: number;
  month: Month;
  points: number;
}

function readingOf(table: typeof entries | typeof unscoredGains): SQL<Date> {
  return sql`coalesce(${table.readingAt}, ${table.at})`.mapWith(table.at);
}

/** What the organiser subtracted by hand and has not added back, dated when they did it. */
async function loadDeductions(
  db: Queryable,
  filter: SQL | undefined,
): Promise<(Dated & { month: Month })[]> {
  const rows = await db
    .select({ month: entryMonth, at: entries.recordedAt, points: entries.points })
    .from(adjustments)
    .innerJoin(entries, eq(entries.id, adjustments.entryId))
    .innerJoin(stints, eq(stints.id, entries.stintId))
    .where(and(filter, isInPlace))
    .orderBy(entries.id);
  const standing: (Dated & { month: Month })[] = [];
  for (const { month, at, points } of rows) {
    const undone = standing.findLastIndex((one) => one.month === month && one.amount === points);
    if (undone >= 0) standing.splice(undone, 1);
    // Just after, since it may be made in the instant of the reading.
    else if (points < 0) standing.push({ month, at: at.getTime() + 1, amount: -points });
  }
  return standing;
}

/**
 * The gains before a drop, oldest first, less what resets, deductions and earlier drops took.
 * Adjustments other than `decidedEntryIds` are taken as made by hand.
 */
export async function loadRemovable(
  db: Queryable,
  { question: { identityId, at }, averagePpd: ppd }: Case,
  decidedEntryIds: number[],
): Promise<Gain<Part>[]> {
  const since = shift(at, -LOOK_BACK_MS);
  const isOwn = and(
    eq(stints.identityId, identityId),
    isNull(stints.undoneAt),
    gt(entries.at, since),
  );
  const rows = await db
    .select({
      stintId: stints.id,
      multiplier: stints.multiplier,
      cause: entries.cause,
      month: entryMonth,
      at: readingOf(entries),
      points: total(entries.points),
    })
    .from(stints)
    .innerJoin(entries, eq(entries.stintId, stints.id))
    .where(isOwn)
    .groupBy(stints.id, entries.cause, entryMonth, readingOf(entries));
  const unscored = await db
    .select({
      reason: unscoredGains.reason,
      at: readingOf(unscoredGains),
      points: total(unscoredGains.points),
    })
    .from(unscoredGains)
    .where(
      and(
        eq(unscoredGains.identityId, identityId),
        gt(unscoredGains.at, since),
        lt(readingOf(unscoredGains), sql`${at.toISOString()}`),
      ),
    )
    .groupBy(unscoredGains.reason, readingOf(unscoredGains))
    .orderBy(readingOf(unscoredGains));

  const wasReset = new Set(
    rows
      .filter(({ cause, points }) => cause === "reset" && points !== 0)
      .map((row) => `${row.stintId} ${row.month}`),
  );
  const polled = rows.filter((row) => row.cause === "poll" && row.at < at && row.points > 0);
  const scored = groupBy(
    polled.filter((row) => !wasReset.has(`${row.stintId} ${row.month}`)),
    (row) => row.at.getTime(),
  );
  const uncounted = unscored.filter(
    ({ reason }) => reason !== "reanchored" && reason !== "returned",
  );
  const gains = [...groupBy([...polled, ...uncounted], (row) => row.at.getTime())]
    .sort(([a], [b]) => a - b)
    .map(([time, own]) => ({ at: time, size: pointsOf(own), parts: scored.get(time) ?? [] }))
    .filter(({ size }) => size > 0);

  // A deduction left the total alone, so only the parts shrink.
  const isByHand = and(isOwn, notInArray(entries.id, decidedEntryIds));
  for (const deduction of await loadDeductions(db, isByHand)) {
    const ofItsMonth = gains.map((gain) => {
      const parts = gain.parts.filter(({ month }) => month === deduction.month);
      return { at: gain.at, size: pointsOf(parts), parts };
    });
    removeDrop(ofItsMonth, deduction, ppd);
  }
  const fallsAndReturns = unscored
    .filter(
      ({ reason, points }) => reason === "returned" || (reason === "reanchored" && points < 0),
    )
    .map((row) => ({ at: row.at.getTime(), amount: row.points }));
  for (const drop of stillRemoved(fallsAndReturns)) removeDrop(gains, drop, ppd);
  return gains;
}
