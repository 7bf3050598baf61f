import { and, between, eq, lt, ne, or, sql, type AnyColumn, type SQL } from "drizzle-orm";
import { asArray } from "@/db/among";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { entries, identities, stints, unscoredGains } from "@/db/schema/ledger";
import { questions } from "@/db/schema/replay";
import { monthlyTotals } from "@/db/schema/totals";
import { total } from "@/lib/ledger/sums";
import { monthEnd, monthStart, shiftMonth, type Month } from "@/lib/scoring/calendar";
import type { Totals } from "@/lib/scoring/totals";
import { inMonth } from "../in-month";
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

const theirs = eq(identities.participantId, sql.placeholder("participantId"));

/** The readings whose gain was shared between months. */
const isShared = (readingAt: AnyColumn): SQL =>
  sql`${readingAt} = any(${sql.placeholder("sharedAt")}::timestamptz[])`;

const openHolds = reusable((db, month: Month) =>
  db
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
        lt(questions.since, monthEnd(month)),
      ),
    ),
);

/** Only an estimate can have a part in another month. */
const estimatedReadings = reusable((db, month: Month) =>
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
        or(inMonth(entries.at, month), inMonth(entries.readingAt, month)),
      ),
    ),
);

const unscoredByReason = reusable((db, month: Month) =>
  db
    .select({ reason: unscoredGains.reason, ...figures(unscoredGains) })
    .from(unscoredGains)
    .innerJoin(identities, eq(identities.id, unscoredGains.identityId))
    .where(
      and(
        theirs,
        or(
          inMonth(unscoredGains.at, month),
          and(isShared(unscoredGains.readingAt), eq(unscoredGains.reason, "outside")),
        ),
      ),
    )
    .groupBy(unscoredGains.reason),
);

const sharesOfOtherMonths = reusable(
  (db, month: Month) =>
    db
      .select({ month: entryMonth, ...figures(entries) })
      .from(stints)
      .innerJoin(identities, eq(identities.id, stints.identityId))
      .innerJoin(entries, eq(entries.stintId, stints.id))
      .where(and(theirs, isShared(entries.readingAt), ne(entryMonth, month)))
      .groupBy(entryMonth)
      .orderBy(entryMonth),
  // Which index is best depends on how many readings were shared.
  { planEachRun: true },
);

async function onHold(db: Queryable, participantId: number, month: Month): Promise<LeftOut[]> {
  const [start, end] = [monthStart(month), monthEnd(month)];
  const rows = await openHolds(db, month).execute({ participantId });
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
  const [held, estimates] = await Promise.all([
    onHold(db, participantId, month),
    estimatedReadings(db, month).execute({ participantId }),
  ]);
  const times = estimates.flatMap(({ readingAt }) => readingAt ?? []);
  const values = { participantId, sharedAt: asArray(times) };
  const [unscored, shared] = await Promise.all([
    unscoredByReason(db, month).execute(values),
    times.length === 0 ? [] : sharesOfOtherMonths(db, month).execute(values),
  ]);
  return [
    ...held,
    ...shared.map((row) => ({ ...row, reason: "shared" as const })),
    ...unscored.map((row) => ({ ...row, month: null })),
  ]
    .filter(({ points, units }) => points !== 0 || units !== 0)
    .sort((a, b) => LEFT_OUT_REASONS.indexOf(a.reason) - LEFT_OUT_REASONS.indexOf(b.reason));
}
