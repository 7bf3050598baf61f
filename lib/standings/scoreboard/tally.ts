import { and, eq, gte, isNull, sql } from "drizzle-orm";
import { asList, wholeColumn } from "@/db/by-column";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { stints } from "@/db/schema/ledger";
import { categories, memberships, teams } from "@/db/schema/roster";
import { monthlyTotals } from "@/db/schema/totals";
import { only } from "@/lib/core/collections";
import { DAY_MS, shift } from "@/lib/core/time";
import { CATEGORY_ORDER } from "@/lib/league/categories/queries";
import { stintOverlaps } from "@/lib/ledger/stints";
import { type Month, monthEnd, monthStart } from "@/lib/scoring/calendar";
import { isZeroScore, type Score, shownScore } from "@/lib/scoring/score";
import { lastCancelled } from "../history/start";
import type { ScoreSheet, SheetMember } from "../sheet";
import {
  type CorrectedGains,
  deductedIn,
  loadCorrectedGains,
  loadGainsAfter,
  sumAfter,
} from "./gains";

/** A member of a sheet without names, which are looked up only for the rows that a page shows. */
export interface TallyLine extends Pick<
  SheetMember,
  "membershipId" | "participantId" | "teamId" | "categoryKey" | "retired" | "balance" | "estimated"
> {
  /** Multiplied points of the last 24 hours. Like `since`, only in a running month. */
  lastDay?: number;
  /** When their first stint of the month began, or their first after a reset, in milliseconds. */
  since?: number;
}

export interface Tally {
  teamIds: number[];
  categories: ScoreSheet["categories"];
  lines: TallyLine[];
}

export interface RunningTally extends Tally {
  corrected: CorrectedGains;
}

export function tallyOf(sheet: ScoreSheet): Tally {
  return {
    teamIds: sheet.teams.map(({ id }) => id),
    categories: sheet.categories,
    lines: sheet.members,
  };
}

const monthColumns = reusable((db, month: Month) =>
  db
    .select({
      stint: wholeColumn<number>(stints.id),
      membership: wholeColumn<number>(memberships.id),
      participant: wholeColumn<number>(memberships.participantId),
      team: wholeColumn<number>(memberships.teamId),
      openIn: wholeColumn<string | null>(
        sql`case when ${isNull(stints.endedAt)} then ${stints.categoryKey} end`,
      ),
      since: wholeColumn<number | null>(
        sql`case when ${stints.id} > ${lastCancelled(month)} then date_part('epoch', ${stints.startedAt})::bigint end`,
      ),
      points: wholeColumn<number | null>(monthlyTotals.points),
      multiplied: wholeColumn<number | null>(monthlyTotals.multiplied),
      units: wholeColumn<number | null>(monthlyTotals.units),
      estimated: wholeColumn<boolean | null>(monthlyTotals.estimated),
      // The month's other small lists come along.
      teams: asList<number>(db.select({ id: teams.id }).from(teams).where(isNull(teams.deletedAt))),
      deletedTeams: asList<number>(
        db
          .select({ id: teams.id })
          .from(teams)
          .where(gte(teams.deletedAt, monthStart(month))),
      ),
      categories: asList<Tally["categories"][number]>(
        db
          .select({
            label: sql`json_build_object('key', ${categories.key}, 'name', ${categories.name})`,
          })
          .from(categories)
          .orderBy(...CATEGORY_ORDER),
      ),
      deducted: asList<number>(deductedIn(db, month)),
    })
    .from(stints)
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .leftJoin(
      monthlyTotals,
      and(eq(monthlyTotals.stintId, stints.id), eq(monthlyTotals.month, month)),
    )
    .where(stintOverlaps(monthStart(month), monthEnd(month))),
);

type Columns = Awaited<ReturnType<ReturnType<typeof monthColumns>["execute"]>>[number];

function linesOf(columns: Columns, lastDay: Map<number, number>): TallyLine[] {
  const lines = new Map<number, Required<TallyLine>>();
  columns.membership.forEach((membershipId, row) => {
    const line = lines.get(membershipId) ?? {
      membershipId,
      participantId: columns.participant[row] ?? 0,
      teamId: columns.team[row] ?? 0,
      categoryKey: "",
      retired: true,
      balance: { points: 0, multiplied: 0, units: 0 } satisfies Score,
      estimated: false,
      lastDay: 0,
      since: Infinity,
    };
    lines.set(membershipId, line);
    line.categoryKey = columns.openIn[row] ?? line.categoryKey;
    line.retired = line.categoryKey === "";
    line.balance.points += columns.points[row] ?? 0;
    line.balance.multiplied += columns.multiplied[row] ?? 0;
    line.balance.units += columns.units[row] ?? 0;
    line.estimated ||= columns.estimated[row] ?? false;
    line.lastDay += lastDay.get(columns.stint[row] ?? 0) ?? 0;
    line.since = Math.min(line.since, (columns.since[row] ?? Infinity) * 1000);
  });
  return [...lines.values()].sort(
    (a, b) => a.participantId - b.participantId || a.membershipId - b.membershipId,
  );
}

/** What `loadSheet` gives for the running month, at a small part of its cost in a large league. */
export async function loadRunningTally(
  db: Queryable,
  month: Month,
  now: Date,
): Promise<RunningTally> {
  const dayAgo = shift(now, -DAY_MS);
  const [rows, lastDay] = await Promise.all([
    monthColumns(db, month).execute(),
    loadGainsAfter(db, month, dayAgo),
  ]);
  const columns = only(rows);
  const lines = linesOf(columns, lastDay);
  const corrected = await loadCorrectedGains(db, month, columns.deducted);
  for (const line of lines) {
    const gains = corrected.get(line.membershipId);
    if (gains) line.lastDay = sumAfter([...gains.earned, ...gains.added], dayAgo);
  }
  const hasScore = (id: number): boolean =>
    lines.some(({ teamId, balance }) => teamId === id && !isZeroScore(shownScore(balance)));
  return {
    teamIds: [...columns.teams, ...columns.deletedTeams.filter(hasScore)].sort((a, b) => a - b),
    categories: columns.categories,
    lines,
    corrected,
  };
}
