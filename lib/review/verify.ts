import { isDeepStrictEqual } from "node:util";
import { eq, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { placings } from "@/db/schema/months";
import { checkEvents } from "@/lib/events/scoring/verify";
import type { App } from "@/lib/platform/app";
import { listResultMonths, placingsOf } from "@/lib/standings/results/placings";
import { findResult } from "@/lib/standings/results/results";
import { checkReplays } from "./verify-replay";

const MONTH = sql`to_char(e.at at time zone 'UTC', 'YYYY-MM')`;

/** Each query returns one `problem` per difference. Apart from the sums, SQL restates no rule. */
const CHECKS: SQL[] = [
  sql`
    select format('Monthly total of stint %s in %s is %s, but its entries give %s.', stint_id, month,
      (t.points, t.multiplied, t.units, t.polled_points), (e.points, e.multiplied, e.units, e.polled)) as problem
    from monthly_totals t full join (
      select stint_id, ${MONTH} as month, sum(points) as points, sum(multiplied) as multiplied,
        sum(units) as units, coalesce(sum(points) filter (where cause = 'poll'), 0) as polled
      from entries e group by 1, 2) e using (stint_id, month)
    where (t.points, t.multiplied, t.units, t.polled_points) is distinct from (e.points, e.multiplied, e.units, e.polled)`,
  sql`
    select format('Daily total of stint %s on %s is %s, but its entries give %s.', stint_id, day,
      (t.points, t.multiplied, t.units), (e.points, e.multiplied, e.units)) as problem
    from daily_totals t full join (
      select stint_id, (at at time zone 'UTC')::date as day, sum(points) as points,
        sum(multiplied) as multiplied, sum(units) as units
      from entries group by 1, 2) e using (stint_id, day)
    where (t.points, t.multiplied, t.units) is distinct from (e.points, e.multiplied, e.units)`,
  sql`
    select format('Stint %s earned %s multiplied points in %s, but %s × %s is %s.', s.id, sum(e.multiplied),
      ${MONTH}, sum(e.points), s.multiplier, round(sum(e.points) * s.multiplier)) as problem
    from entries e join stints s on s.id = e.stint_id
    where e.cause = 'poll' group by s.id, ${MONTH}
    having sum(e.multiplied) <> round(sum(e.points) * s.multiplier)`,
  sql`
    select format('The mark of %s rose by %s, but %s points and WUs are accounted for.', i.folding_name,
      (i.mark_points - i.start_points, i.mark_units - i.start_units), (a.points, a.units)) as problem
    from identities i left join (
      select identity_id, sum(points) as points, sum(units) as units from (
        select s.identity_id, e.points, e.units
        from entries e join stints s on s.id = e.stint_id where e.cause = 'poll'
        union all select identity_id, points, units from unscored_gains) moves
      group by 1) a on a.identity_id = i.id
    where (i.mark_points - i.start_points, i.mark_units - i.start_units) <> (coalesce(a.points, 0), coalesce(a.units, 0))`,
  sql`
    select format('Entry %s at %s lies outside its stint.', min(e.id), e.at) as problem
    from entries e join stints s on s.id = e.stint_id
    where e.cause = 'poll' and (e.at < s.started_at or e.at > s.ended_at or s.undone_at is not null)
    group by s.id, e.at having (sum(e.points), sum(e.units)) <> (0, 0)`,
  sql`
    select format('The result of %s gives %s %s, but the ledger gives %s.', r.month, m->>'displayName',
      m->'balance'->>'multiplied', coalesce(l.multiplied, 0)) as problem
    from (select distinct on (month) * from results order by month, revision desc) r
    join months using (month)
    cross join jsonb_array_elements(r.sheet->'members') m
    left join (
      select s.membership_id, t.month, sum(t.points) as points, sum(t.multiplied) as multiplied, sum(t.units) as units
      from monthly_totals t join stints s on s.id = t.stint_id group by 1, 2) l
      on l.month = r.month and l.membership_id = (m->>'membershipId')::int
    where r.kind <> 'saved' and not months.needs_revision
      and ((m->'balance'->>'points')::bigint, (m->'balance'->>'multiplied')::bigint, (m->'balance'->>'units')::bigint)
        <> (coalesce(l.points, 0), coalesce(l.multiplied, 0), coalesce(l.units, 0))`,
];

async function checkPlacings(db: Queryable): Promise<string[]> {
  const problems: string[] = [];
  for (const month of await listResultMonths(db)) {
    const result = await findResult(db, month);
    const expected = result && result.kind !== "saved" ? placingsOf(month, result.sheet) : [];
    const stored = await db.select().from(placings).where(eq(placings.month, month));
    if (!isDeepStrictEqual(new Set(stored), new Set(expected)))
      problems.push(`The placings of ${month} differ from its result.`);
  }
  return problems;
}

/** Recomputes every total from the ledger, and the ledger from the facts. Returns the differences, at most 100 of each kind. */
export async function verifyLedger(app: App): Promise<string[]> {
  return app.db.transaction(
    async (tx) => {
      const problems: string[] = [];
      for (const check of CHECKS) {
        const rows = await tx.execute<{ problem: string }>(sql`${check} limit 100`);
        problems.push(...rows.map((row) => row.problem));
      }
      return [
        ...problems,
        ...(await checkReplays(app, tx)),
        ...(await checkPlacings(tx)),
        ...(await checkEvents(tx)),
      ];
    },
    { isolationLevel: "repeatable read", accessMode: "read only" },
  );
}
