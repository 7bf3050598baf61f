import { eq, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { eventEntries } from "@/db/schema/entrants";
import { formatTime } from "@/lib/core/format-time";
import { readUntil } from "@/lib/events/event";
import { loadCourse, loadEntrants } from "@/lib/events/scoring/facts";
import { replayEntrant } from "@/lib/scoring/events/entrant";
import type { Totals } from "@/lib/scoring/totals";
import type { Entered } from "./find";
import { listRulings, type Ruling } from "./rulings";

export interface Step extends Totals {
  label: string;
  note?: string;
}

/** The steps lead from the source's total to the score. */
export interface Explanation {
  /** The lifetime total at the last reading. Null for someone who is in no reading yet. */
  latest: Step | null;
  steps: Step[];
  /** How much of the score was shared by time. */
  estimated: number;
  rulings: Ruling[];
}

const LEFT_OUT = {
  early: "Earned before the start",
  late: "Earned after the end",
  discarded: "Discarded by the organiser",
  reanchored: "Removed from the total, or earned outside the team",
  returned: "Removed, and then given back",
};

type Part = Totals & { part: keyof typeof LEFT_OUT | null; estimated: number };

async function totalsAt(
  db: Queryable,
  counterId: number,
  time: number,
): Promise<Totals | undefined> {
  const [totals] = await db.execute<Totals & Record<string, unknown>>(sql`
    select coalesce(r.points, first_points)::float8 as points, coalesce(r.units, first_units, 0) as units
    from source_counters c left join lateral (
      select points, units from source_readings where counter_id = c.id and points is not null
        and at <= ${new Date(time).toISOString()} order by at desc limit 1) r on true
    where c.id = ${counterId}`);
  return totals;
}

/** From the ledger and the readings alone, so that every figure can be checked against the source. */
export async function explainScore(
  db: Queryable,
  { event, entrant }: Entered,
): Promise<Explanation> {
  const { reason, at, points, units, estimated } = eventEntries;
  const sum = (figure: typeof points | typeof units, filter = sql`true`): SQL<number> =>
    sql<number>`coalesce(sum(${figure}) filter (where ${filter}), 0)::float8`;
  // Until the start nothing is scored, and after it the ledger may trail the source by a moment.
  const readAt = event.begunAt ? (event.scoredUntil ?? readUntil(event)) : readUntil(event);
  const [rulings, parts] = await Promise.all([
    listRulings(db, { entrantId: entrant.id }),
    db
      .select({
        part: sql`case when ${reason} = 'outside' then case when ${at} < ${event.startsAt.toISOString()} then 'early' else 'late' end else ${reason} end`,
        points: sum(points),
        units: sum(units),
        estimated: sum(points, sql`${estimated}`),
      })
      .from(eventEntries)
      .where(eq(eventEntries.entrantId, entrant.id))
      .groupBy(sql`1`) as Promise<Part[]>,
  ]);
  const corrections = rulings
    .filter(({ kind, points, units }) => kind === "correction" && (points || units))
    .toReversed()
    .map(({ points, units, reason }) => ({ label: "Correction", note: reason, points, units }));
  const latest =
    readAt && entrant.counterId
      ? await totalsAt(db, entrant.counterId, readAt.getTime())
      : undefined;
  if (!readAt || !latest) return { latest: null, steps: corrections, estimated: 0, rulings };

  const marks = await findMarks(db, { event, entrant });
  const less = (figure: keyof Totals): number =>
    (marks ?? latest)[figure] - parts.reduce((all, part) => all + part[figure], 0);
  const before = { points: less("points"), units: less("units") };
  const labels =
    event.traits.followsPerson && event.entry !== "teams"
      ? { ...LEFT_OUT, early: "Earned before the start, or before joining the team" }
      : LEFT_OUT;
  const steps: Step[] = Object.entries(labels).map(([key, label]) => {
    const { points = 0, units = 0 } = parts.find(({ part }) => part === key) ?? {};
    const earlier = key === "early" ? before : { points: 0, units: 0 };
    return { label, points: 0 - points - earlier.points, units: 0 - units - earlier.units };
  });
  if (marks) {
    const gap = { points: marks.points - latest.points, units: marks.units - latest.units };
    const isLow = (gap.points || gap.units) > 0;
    steps.push({
      label: isLow ? "Counted before, and now missing from the total" : "Waiting to be checked",
      ...gap,
    });
  }
  return {
    latest: {
      label: `Lifetime total at ${event.traits.hasProjects ? "the project" : event.traits.service}`,
      note: `As of ${formatTime(readAt, "full")}`,
      ...latest,
    },
    steps: [...steps.filter(({ points, units }) => points || units), ...corrections],
    estimated: parts.find(({ part }) => part === null)?.estimated ?? 0,
    rulings,
  };
}

/** The highest accepted totals. They differ from the source's only while something is unsettled. */
async function findMarks(db: Queryable, { event, entrant }: Entered): Promise<Totals | undefined> {
  const course = entrant.isUnsettled ? await loadCourse(db, event) : undefined;
  const [record] = course ? await loadEntrants(db, course, [entrant.id]) : [];
  const latest = course && record && replayEntrant(course, record)?.latest;
  return latest && { points: latest.points.mark, units: latest.units.mark };
}
