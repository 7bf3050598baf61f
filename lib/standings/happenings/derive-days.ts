import { sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { groupBy } from "@/lib/core/collections";
import { DAY_MS, dayOf } from "@/lib/core/time";
import { monthStart, type MonthWindow } from "@/lib/scoring/calendar";
import { boardsAt, type Board } from "@/lib/scoring/happenings/boards";
import { followCareer, type Career, type PersonalDay } from "@/lib/scoring/happenings/feats";
import { pickHeadlines, startOfDay } from "@/lib/scoring/happenings/happening";
import type { Candidate, Finding } from "@/lib/scoring/happenings/happening";
import { DAYS_BEHIND, findOvertakes } from "@/lib/scoring/happenings/overtakes";
import { idArray, type MonthLedger } from "./month-ledger";

/** By participant. */
export type Careers = Record<number, Career>;

interface DayLine {
  membershipId: number;
  day: number;
  points: number;
  multiplied: number;
  isEarned: boolean;
  isExact: boolean;
}

/** A day holds only its own points if the counter was read in the three hours before it began. */
async function loadDays(
  db: Queryable,
  { stints, plainStints, adjusted }: MonthLedger,
  from: Date,
  until: number,
): Promise<DayLine[]> {
  const rows = await db.execute<Omit<DayLine, "membershipId" | "isEarned"> & { id: number }>(sql`
    select stint_id as id, date_part('epoch', day) * 1000 as day,
      points::float8, multiplied::float8,
      not estimated and coalesce(
        (select max(at) from readings where identity_id = stints.identity_id and at <= began)
          >= began - interval '3 hours',
        stints.started_at >= began - interval '3 hours' or exists (
          select from daily_totals as eve where eve.stint_id = stints.id and eve.day = daily_totals.day - 1)
      ) as "isExact"
    from unnest(${idArray(stints)}) as wanted (id)
      join stints on stints.id = wanted.id join daily_totals on stint_id = wanted.id,
      lateral (select day::timestamp at time zone 'UTC' as began) as midnight
    where day >= ${dayOf(from)} and day < ${dayOf(new Date(until))}`);
  const owners = new Map(stints.map(({ id, membershipId }) => [id, membershipId]));
  const plain = new Set(plainStints.map(({ id }) => id));
  return [
    ...rows.map(({ id, day, points, multiplied, isExact }) => ({
      membershipId: owners.get(id) ?? 0,
      day,
      points: plain.has(id) ? points : 0,
      multiplied: plain.has(id) ? multiplied : 0,
      isEarned: true,
      isExact,
    })),
    ...adjusted
      .filter(({ at }) => at < until)
      .map((gain) => ({ ...gain, day: startOfDay(gain.at) })),
  ];
}

/** What the month's days before `until` brought, and the careers after them. */
export async function deriveDays(
  db: Queryable,
  window: MonthWindow,
  ledger: MonthLedger,
  before: Careers,
  until: number,
): Promise<{ findings: Finding[]; careers: Careers }> {
  const start = monthStart(window.month);
  const linesByDay = groupBy(await loadDays(db, ledger, start, until), ({ day }) => day);
  const [multiplied, points] = [new Map<number, number>(), new Map<number, number>()];
  const people = groupBy(ledger.members, ({ participantId }) => participantId);
  const personalDays = new Map([...people.keys()].map((id) => [id, [] as PersonalDay[]]));
  const candidates: Candidate[][] = [];
  let earlier: Map<string, Board>[] = [];

  for (let day = start.getTime(); day < until; day += DAY_MS) {
    const lines = linesByDay.get(day) ?? [];
    for (const { membershipId: id, ...line } of lines) {
      multiplied.set(id, (multiplied.get(id) ?? 0) + line.multiplied);
      points.set(id, (points.get(id) ?? 0) + line.points);
    }
    const dayEnd = day + DAY_MS - 1;
    const boards = boardsAt(ledger.members, multiplied, dayEnd);
    candidates.push(findOvertakes(earlier, boards, dayEnd));
    earlier = [...earlier, boards].slice(-DAYS_BEHIND);

    const byStay = groupBy(lines, ({ membershipId }) => membershipId);
    for (const [participantId, stays] of people) {
      const own = stays.flatMap(({ membershipId }) => byStay.get(membershipId) ?? []);
      const stay = stays.findLast(({ categories }) => (categories[0]?.from ?? 0) <= dayEnd);
      if (own.length === 0 || !stay) continue;
      personalDays.get(participantId)?.push({
        day,
        teamId: stay.teamId,
        earned: own.reduce((sum, line) => sum + (line.isEarned ? line.points : 0), 0),
        monthSoFar: stays.reduce(
          (sum, { membershipId }) => sum + Math.max(0, points.get(membershipId) ?? 0),
          0,
        ),
        isExact: own.every(({ isExact }) => isExact),
      });
    }
  }

  const careers: Careers = {};
  for (const id of new Set([...Object.keys(before).map(Number), ...people.keys()])) {
    const { career, feats } = followCareer(
      id,
      before[id],
      personalDays.get(id) ?? [],
      window,
      until,
    );
    careers[id] = career;
    candidates.push(feats);
  }
  return { findings: pickHeadlines(candidates.flat()), careers };
}
