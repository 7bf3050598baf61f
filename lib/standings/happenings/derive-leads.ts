import { sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { groupBy } from "@/lib/core/collections";
import { HOUR_MS } from "@/lib/core/time";
import { monthEnd, monthStart, type Month } from "@/lib/scoring/calendar";
import { boardsAt } from "@/lib/scoring/happenings/boards";
import { newLeads, roundOf, type Lead } from "@/lib/scoring/happenings/leads";
import {
  idArray,
  loadStintGains,
  ofStintBetween,
  type Gain,
  type MonthLedger,
} from "./month-ledger";

/** About how many gains are in memory at once. */
const GAINS_PER_QUERY = 100_000;

/** By membership. Worked out backwards from the monthly totals, so a recent time costs little. */
async function balancesBefore(
  db: Queryable,
  { plainStints, adjusted }: MonthLedger,
  time: number,
  end: number,
): Promise<Pick<Gain, "membershipId" | "multiplied">[]> {
  const rows = await db.execute<{ id: number; since: number | null }>(sql`
    select id, (select sum(multiplied)::float8 from entries where ${ofStintBetween(time, end)}) as since
    from unnest(${idArray(plainStints)}) as stint (id)`);
  const since = new Map(rows.map((row) => [row.id, row.since]));
  return [
    ...plainStints.map(({ id, membershipId, total }) => ({
      membershipId,
      multiplied: total - (since.get(id) ?? 0),
    })),
    ...adjusted.filter(({ at }) => at < time),
  ];
}

/** The month's leads, keeping those `known` from before the hour of `changedAt`. */
export async function deriveLeads(
  db: Queryable,
  month: Month,
  ledger: MonthLedger,
  known: readonly Lead[],
  changedAt: number,
  now: number,
): Promise<Lead[]> {
  const { members, plainStints, adjusted, lastAdjustedAt } = ledger;
  const [start, end] = [monthStart(month).getTime(), monthEnd(month).getTime()];
  // A deduction reaches back over the month, and so does a change to the gains that it came off.
  const from = changedAt > lastAdjustedAt ? Math.max(start, roundOf(changedAt)) : start;
  const leads = known.filter(({ at }) => at < from);
  const balances = new Map<number, number>();
  const add = ({ membershipId, multiplied }: Pick<Gain, "membershipId" | "multiplied">): void =>
    void balances.set(membershipId, (balances.get(membershipId) ?? 0) + multiplied);
  if (from > start) (await balancesBefore(db, ledger, from, end)).forEach(add);

  const stretchMs = Math.ceil(GAINS_PER_QUERY / (plainStints.length + 1)) * HOUR_MS;
  for (let first = from; first < end;) {
    const stretchEnd = roundOf(first) + stretchMs;
    const until = stretchEnd > now ? end : Math.min(end, stretchEnd);
    const gains = [
      ...(await loadStintGains(db, plainStints, first, until)),
      ...adjusted.filter(({ at }) => at >= first && at < until),
    ]
      .filter(({ multiplied }) => multiplied !== 0)
      .sort((a, b) => a.at - b.at);
    for (const [round, own] of groupBy(gains, ({ at }) => roundOf(at))) {
      own.forEach(add);
      const boards = boardsAt(members, balances, round);
      leads.push(...newLeads(leads, boards, own.at(-1)?.at ?? round));
    }
    first = until;
  }
  return leads;
}
