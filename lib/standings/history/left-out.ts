import { and, between, eq, gte, inArray, lt, ne, or, type AnyColumn, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entries, identities, stints, unscoredGains } from "@/db/schema/ledger";
import { questions } from "@/db/schema/replay";
import { monthlyTotals } from "@/db/schema/totals";
import { total } from "@/lib/ledger/sums";
import { monthEnd, monthStart, shiftMonth, type Month } from "@/lib/scoring/calendar";
import type { Totals } from "@/lib/scoring/totals";
import { entryMonth } from "./gains";

export const LEFT_OUT_REASONS = [
  "held",
  "waiting",
  "shared",
  "outside",
  "unassigned",
  "discarded",
  "reanchored",
  "returned",
] as const;

/** Raw points and WUs that Folding@home reported in or around a month, and that do not score in it. */
export interface LeftOut extends Totals {
  /** An UnscoredReason, a gain on hold or waiting behind one, or one shared with another month. */
  reason: (typeof LEFT_OUT_REASONS)[number];
  /** The month that a shared gain went to. */
  month: Month | null;
}

const figures = (
  table: typeof entries | typeof unscoredGains,
): Record<keyof Totals, SQL<number>> => ({
  points: total(table.points),
  units: total(table.units),
});

async function onHold(db: Queryable, theirs: SQL, start: Date, end: Date): Promise<LeftOut[]> {
  const rows = await db
    .select({
      hold: questions,
      lastReadPoints: identities.lastReadPoints,
      lastReadAt: identities.lastReadAt,
    })
    .from(questions)
    .innerJoin(identities, eq(identities.id, questions.identityId))
    .where(
      and(
        theirs,
        eq(questions.state, "open"),
        eq(questions.kind, "hold"),
        lt(questions.since, end),
      ),
    );
  return rows.flatMap(
    ({ hold: { figure, at, before, amount, units }, lastReadPoints, lastReadAt }): LeftOut[] => {
      const held =
        figure === "points" ? { points: amount, units: units ?? 0 } : { points: 0, units: amount };
      const behind =
        figure === "points" && at < end && lastReadAt >= start
          ? Math.max(0, lastReadPoints - before - amount)
          : 0;
      return [
        ...(lastReadAt >= start ? [{ reason: "held" as const, month: null, ...held }] : []),
        { reason: "waiting", month: null, points: behind, units: 0 },
      ];
    },
  );
}

export async function listLeftOut(
  db: Queryable,
  participantId: number,
  month: Month,
): Promise<LeftOut[]> {
  const [start, end] = [monthStart(month), monthEnd(month)];
  const theirs = eq(identities.participantId, participantId);
  const inMonth = (time: AnyColumn): SQL | undefined => and(gte(time, start), lt(time, end));
  const [held, estimates] = await Promise.all([
    onHold(db, theirs, start, end),
    // Only an estimate can have a part in another month.
    db
      .selectDistinct({ readingAt: entries.readingAt })
      .from(monthlyTotals)
      .innerJoin(stints, eq(stints.id, monthlyTotals.stintId))
      .innerJoin(identities, eq(identities.id, stints.identityId))
      .innerJoin(entries, eq(entries.stintId, stints.id))
      .where(
        and(
          theirs,
          eq(monthlyTotals.estimated, true),
          between(monthlyTotals.month, shiftMonth(month, -1), month),
          eq(entries.estimated, true),
          or(inMonth(entries.at), inMonth(entries.readingAt)),
        ),
      ),
  ]);
  const sharedAt = estimates.flatMap(({ readingAt }) => readingAt ?? []);
  const [unscored, shared] = await Promise.all([
    db
      .select({ reason: unscoredGains.reason, ...figures(unscoredGains) })
      .from(unscoredGains)
      .innerJoin(identities, eq(identities.id, unscoredGains.identityId))
      .where(
        and(
          theirs,
          or(
            inMonth(unscoredGains.at),
            and(inArray(unscoredGains.readingAt, sharedAt), eq(unscoredGains.reason, "outside")),
          ),
        ),
      )
      .groupBy(unscoredGains.reason),
    sharedAt.length === 0
      ? []
      : db
          .select({ month: entryMonth, ...figures(entries) })
          .from(stints)
          .innerJoin(identities, eq(identities.id, stints.identityId))
          .innerJoin(entries, eq(entries.stintId, stints.id))
          .where(and(theirs, inArray(entries.readingAt, sharedAt), ne(entryMonth, month)))
          .groupBy(entryMonth)
          .orderBy(entryMonth),
  ]);
  return [
    ...held,
    ...shared.map((row) => ({ ...row, reason: "shared" as const })),
    ...unscored.map((row) => ({ ...row, month: null })),
  ]
    .filter(({ points, units }) => points !== 0 || units !== 0)
    .sort((a, b) => LEFT_OUT_REASONS.indexOf(a.reason) - LEFT_OUT_REASONS.indexOf(b.reason));
}
