import { sql, type SQL } from "drizzle-orm";
import { asArray } from "@/db/among";
import type { Queryable } from "@/db/client";
import { readUntil, spanOf, type SiteEvent } from "@/lib/events/event";
import type { EntrantFacts } from "@/lib/scoring/events/entrant";
import { IN_EVENT } from "@/lib/scoring/events/place";
import type { Course, Movement } from "@/lib/scoring/events/readings";
import { OLDEST_BASIS_MS, originOf } from "@/lib/scoring/events/span";
import type { Days, Figures } from "@/lib/scoring/events/tally";
import type {
  Checkpoint,
  Choice,
  Decision,
  Line,
  Question,
  UnscoredReason,
} from "@/lib/scoring/replay/facts";
import { questionKey } from "@/lib/ledger/counter";
import { ms } from "@/lib/ledger/load-facts";

/** What the database has on one entrant, from a checkpoint on. */
export interface EntrantRecord extends EntrantFacts {
  id: number;
  isSignedUp: boolean;
  isDisqualified: boolean;
  stored: Line[];
  /** With a checkpoint, what the stored lines and all before them add up to. */
  days: Days;
  questions: Question[];
  corrections: Figures[];
}

type Row = [
  id: number,
  isSignedUp: boolean,
  isDisqualified: boolean,
  checkpoint: Checkpoint | null,
  days: Days | null,
  questions: Question[] | null,
  first: Movement | null,
  movements: Movement[] | null,
  lines: [number, number, number, number, boolean, UnscoredReason | null][] | null,
  answers: [Question, Choice | null][] | null,
  corrections: Figures[] | null,
];

const iso = (time: number): string => new Date(time).toISOString();

/** When the source was read, from as early as can matter to the event. */
export async function loadTimes(db: Queryable, event: SiteEvent): Promise<number[]> {
  const until = readUntil(event);
  if (!until) return [];
  const rows = await db.execute<{ times: number[] | null }>(sql`
    select json_agg(${ms("at")} order by at) as times from source_times
    where source_id = ${event.sourceId} and at between ${iso(event.startsAt.getTime() - OLDEST_BASIS_MS)} and ${until.toISOString()}`);
  return rows[0]?.times ?? [];
}

/** Undefined until there is a reading from the start on. Before that, its origin may yet change. */
export async function loadCourse(db: Queryable, event: SiteEvent): Promise<Course | undefined> {
  const [span, times] = [spanOf(event), await loadTimes(db, event)];
  const origin = originOf(span, times);
  if (origin === undefined || (times.at(-1) ?? 0) < span.startsAt) return undefined;
  const areTeams = event.source.of === "teams";
  return { span, times, origin, areTeams, followsPerson: event.traits.followsPerson && !areTeams };
}

/** The newest answer to each question, unless it is an undo. */
function standingDecisions(answers: [Question, Choice | null][]): Decision[] {
  const newest = new Map(answers.map((answer) => [questionKey(answer[0]), answer]));
  return [...newest.values()].flatMap(([{ kind, figure, at, since, until }, choice]) =>
    choice ? { kind, figure, at, since, until, choice, takenBack: 0 } : [],
  );
}

function toRecord(row: Row, until: number, origin: number): EntrantRecord {
  const [
    id,
    isSignedUp,
    isDisqualified,
    checkpoint,
    days,
    questions,
    first,
    moves,
    lines,
    answers,
    corrections,
  ] = row;
  const movements = moves ?? [];
  const [at = Infinity, points] = movements[0] ?? [];
  const reachesBack = points !== null && at <= (checkpoint?.at ?? origin);
  return {
    id,
    isSignedUp,
    isDisqualified,
    checkpoint,
    days: days ?? {},
    questions: questions ?? [],
    movements: first && first[0] <= until && !reachesBack ? [first, ...movements] : movements,
    stored: (lines ?? []).map(([readingAt, at, points, units, estimated, reason]) => ({
      readingAt,
      at,
      stintId: reason ? null : IN_EVENT,
      reason,
      estimated,
      points,
      units,
    })),
    decisions: standingDecisions(answers ?? []),
    corrections: corrections ?? [],
  };
}

/** One statement for any number. Without `fromScratch`, only what follows each one's checkpoint. */
export async function loadEntrants(
  db: Queryable,
  course: Course | undefined,
  ids: number[],
  { fromScratch = false } = {},
): Promise<EntrantRecord[]> {
  const until = course?.times.at(-1) ?? 0;
  const own = (column: string): SQL => sql.raw(fromScratch || !course ? "null" : `e.${column}`);
  const rows = await db.execute<{ row: Row }>(sql`
    select json_build_array(
      e.id, e.signed_up_at is not null, e.is_disqualified, ${own("checkpoint")}, e.days, e.questions,
      (select json_build_array(${ms("first_at")}, first_points, first_units) from source_counters where id = e.counter_id),
      (select json_agg(json_build_array(${ms("at")}, points, units) order by at) from source_readings
        where counter_id = e.counter_id and at <= ${iso(until)} and at >= coalesce((
          select at from source_readings where counter_id = e.counter_id and points is not null
            and at <= coalesce(${own("checkpoint_at")}, ${iso(course?.origin ?? 0)}::timestamptz)
          order by at desc limit 1), '-infinity')),
      (select json_agg(json_build_array(${ms("reading_at")}, ${ms("at")}, points, units, estimated, reason)) from event_entries
        where entrant_id = e.id and reading_at > coalesce(${own("checkpoint_at")}, '-infinity'::timestamptz)),
      (select json_agg(json_build_array(question, choice) order by id) from event_decisions where entrant_id = e.id),
      (select json_agg(json_build_object('points', points, 'units', units, 'activeDays', active_days)) from rulings
        where entrant_id = e.id and kind = 'correction')
    ) as row
    from unnest(${asArray(ids)}::int[]) as wanted (id), lateral (select * from entrants where id = wanted.id offset 0) e`);
  return rows.map(({ row }) => toRecord(row, until, course?.origin ?? 0));
}
