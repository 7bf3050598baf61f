import { sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { groupBy } from "@/lib/core/collections";
import { asRelation } from "@/lib/platform/insert";
import type { Checkpoint, Decision, Line, Reading } from "@/lib/scoring/replay/facts";

// Each query takes any number of counters, and reads only what follows their checkpoints.

/** `earliest` is how far back a gain after the checkpoint can have been earned. */
function spans(checkpoints: ReadonlyMap<number, Checkpoint>): SQL {
  const rows = [...checkpoints].map(([id, { at, points, units }]) => ({
    id,
    after: new Date(at),
    earliest: new Date(Math.min(points.roseAt, points.settledAt, units.settledAt)),
  }));
  return asRelation(rows, "c", { id: "int", after: "timestamptz", earliest: "timestamptz" });
}

/** A time as milliseconds. */
export function ms(column: string): SQL {
  return sql.raw(`round(date_part('epoch', ${column}) * 1000)`);
}

/** `offset 0` keeps the planner to the index, whatever it guesses of the number of rows. */
async function perCounter<Row>(
  db: Queryable,
  checkpoints: ReadonlyMap<number, Checkpoint>,
  query: SQL,
): Promise<Map<number, Row[]>> {
  const rows = await db.execute(
    sql`select c.id as "identityId", found.* from ${spans(checkpoints)}, lateral (${query} offset 0) found`,
  );
  return groupBy(rows, (row) => Number(row.identityId)) as Map<number, Row[]>;
}

type Loader<Row> = (
  db: Queryable,
  checkpoints: ReadonlyMap<number, Checkpoint>,
) => Promise<Map<number, Row[]>>;

export const loadReadings: Loader<Reading> = (db, checkpoints) =>
  perCounter(
    db,
    checkpoints,
    sql`
    select ${ms("r.at")} as at, points::float8, units, limits
    from readings r where identity_id = c.id and r.at > c.after order by r.at`,
  );

export const loadLines: Loader<Line> = (db, checkpoints) =>
  perCounter(
    db,
    checkpoints,
    sql`
    select ${ms("reading_at")} as "readingAt", ${ms("at")} as at, s.id as "stintId", null as reason, estimated, points::float8, units
    from stints s, lateral (select * from entries where stint_id = s.id and at >= c.earliest and reading_at > c.after offset 0) e
    where identity_id = c.id and (ended_at is null or ended_at >= c.earliest or undone_at is not null)
    union all
    select ${ms("reading_at")}, ${ms("at")}, null, reason, false, points::float8, units
    from unscored_gains where identity_id = c.id and reading_at > c.after`,
  );

export interface StintRecord {
  id: number;
  membershipId: number;
  multiplier: number;
  from: number;
  to: number | null;
  averagePpd: number | null;
  afterBlindReset: boolean;
  isUndone: boolean;
  /** That of its hardware now. */
  currentPpd: number;
}

export const loadStints: Loader<StintRecord> = (db, checkpoints) =>
  perCounter(
    db,
    checkpoints,
    sql`
    select s.id, membership_id as "membershipId", s.multiplier::float8, ${ms("started_at")} as "from", ${ms("ended_at")} as "to",
      s.average_ppd::float8 as "averagePpd", after_blind_reset as "afterBlindReset", undone_at is not null as "isUndone",
      h.average_ppd::float8 as "currentPpd"
    from stints s join hardware h on h.id = s.hardware_id
    where identity_id = c.id and (ended_at is null or ended_at >= c.earliest or undone_at is not null)
    order by started_at, s.id`,
  );

export const loadDecisions: Loader<Decision> = (db, checkpoints) =>
  perCounter(
    db,
    checkpoints,
    sql`
    select kind, figure, ${ms("q.at")} as at, ${ms("d.since")} as since, ${ms("d.until")} as until, choice, taken_back::float8 as "takenBack"
    from questions q, lateral (select * from decisions where question_id = q.id order by id desc limit 1) d
    where identity_id = c.id and state = 'decided' and choice is not null and d.until > c.after order by d.id`,
  );
