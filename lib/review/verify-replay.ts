import { isDeepStrictEqual } from "node:util";
import { and, eq, gt, isNotNull, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entries, identities, stints } from "@/db/schema/ledger";
import { checkpoints, questions } from "@/db/schema/replay";
import { chunk, groupBy } from "@/lib/core/collections";
import { formatNumber } from "@/lib/core/format";
import { Counter, questionKey } from "@/lib/ledger/counter";
import { loadCounters } from "@/lib/ledger/load-counters";
import { marksOf } from "@/lib/ledger/save-counters";
import { total } from "@/lib/ledger/sums";
import type { App } from "@/lib/platform/app";
import { monthOf } from "@/lib/scoring/calendar";
import { sumScores, ZERO_SCORE } from "@/lib/scoring/score";
import type { Totals } from "@/lib/scoring/totals";
import { entryMonth } from "@/lib/standings/history/gains";

/** Five years of one counter are 44,000 readings. */
const COUNTERS_AT_ONCE = 4;
const MOST_PROBLEMS = 100;

const show = ({ points, units }: Totals): string =>
  `${formatNumber(points)} points and ${formatNumber(units)} WUs`;

/** The poll entries that replay answers for, whatever reading they claim to come from. */
async function enteredByMonth(db: Queryable, identityId: number): Promise<Map<string, Totals>> {
  const key = sql<string>`format('stint %s in %s', ${stints.id}, ${entryMonth})`;
  const rows = await db
    .select({ key, points: total(entries.points), units: total(entries.units) })
    .from(checkpoints)
    .innerJoin(stints, eq(stints.identityId, checkpoints.identityId))
    .innerJoin(
      entries,
      and(eq(entries.stintId, stints.id), gt(entries.id, checkpoints.afterEntryId)),
    )
    .where(and(eq(checkpoints.identityId, identityId), eq(entries.cause, "poll")))
    .groupBy(key);
  return new Map(rows.map((row) => [row.key, row]));
}

async function check(db: Queryable, counter: Counter): Promise<string[]> {
  const { identity, record } = counter;
  const outcome = counter.replay();
  const entered = await enteredByMonth(db, identity.id);
  const replayed = groupBy(
    outcome.lines.filter(({ stintId }) => stintId !== null),
    ({ stintId, at }) => `stint ${stintId} in ${monthOf(new Date(at))}`,
  );
  const problems = [...new Set([...entered.keys(), ...replayed.keys()])].flatMap((key) => {
    const has = show(entered.get(key) ?? ZERO_SCORE);
    const earned = show(
      sumScores((replayed.get(key) ?? []).map((line) => ({ ...line, multiplied: 0 }))),
    );
    return has === earned
      ? []
      : [
          `The ledger gives ${key} ${has}, but a replay of ${identity.foldingName} gives ${earned}.`,
        ];
  });
  if (problems.length > 0) return problems;

  const [change] = outcome.changes;
  if (change)
    return [
      `A replay of ${identity.foldingName} differs from the ledger at ${new Date(change.at).toISOString()}, by ${show(change)}.`,
    ];
  if (!isDeepStrictEqual({ ...identity, ...marksOf(outcome) }, identity))
    return [`The marks of ${identity.foldingName} are not where a replay ends.`];
  const decided = await db
    .select()
    .from(questions)
    .where(and(eq(questions.identityId, identity.id), eq(questions.state, "decided")));
  const asked = outcome.questions
    .map(questionKey)
    .filter((key) => !decided.some((row) => questionKey(row) === key));
  return isDeepStrictEqual(new Set(asked), new Set(record.questions.map(questionKey)))
    ? []
    : [`The open questions of ${identity.foldingName} are not those that a replay asks.`];
}

/** Replays every counter from its first checkpoint, and compares by stint and month. */
export async function checkReplays(app: App, db: Queryable): Promise<string[]> {
  const rows = await db
    .select({ id: identities.id })
    .from(identities)
    .where(isNotNull(identities.checkpoint))
    .orderBy(identities.id);
  const problems: string[] = [];
  for (const batch of chunk(rows, COUNTERS_AT_ONCE)) {
    for (const counter of await loadCounters(
      app,
      db,
      batch.map(({ id }) => id),
      new Date(0),
    ))
      problems.push(...(await check(db, counter)));
  }
  return problems.slice(0, MOST_PROBLEMS);
}
