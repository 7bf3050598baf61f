import { and, count, desc, eq, gt, like, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { placings, results } from "@/db/schema/months";
import { insertChunks } from "@/lib/platform/insert";
import type { Month } from "@/lib/scoring/calendar";
import type { ScoreSheet } from "@/lib/standings/sheet";
import { rankSheet } from "@/lib/standings/standings";

export type Placing = typeof placings.$inferSelect;
export type PlacingKind = Placing["kind"];

export interface Champion {
  subjectId: number;
  name: string;
  wins: number;
}

export interface HallOfFame {
  wins: Champion[];
  bestScores: Placing[];
  mostUnits: Placing[];
}

const HALL_SIZE = 5;
const isWin = and(eq(placings.rank, 1), gt(placings.multiplied, 0));

export function placingsOf(month: Month, sheet: ScoreSheet): Placing[] {
  const { teams, categories } = rankSheet(sheet);
  return [
    ...teams.map(({ id, name, rank, score }): Placing => ({
      month,
      kind: "team",
      subjectId: id,
      name,
      board: null,
      rank,
      outOf: teams.length,
      ...score,
    })),
    ...categories.flatMap(({ name: board, members }) =>
      members.map(({ participantId, displayName, rank, score }): Placing => ({
        month,
        kind: "participant",
        subjectId: participantId,
        name: displayName,
        board,
        rank,
        outOf: members.length,
        ...score,
      })),
    ),
  ];
}

export async function replacePlacings(
  tx: Queryable,
  month: Month,
  sheet: ScoreSheet,
): Promise<void> {
  await tx.delete(placings).where(eq(placings.month, month));
  await insertChunks(tx, placings, placingsOf(month, sheet));
}

const lastTwelve = reusable((db, kind: PlacingKind) =>
  db
    .select()
    .from(placings)
    .where(and(eq(placings.kind, kind), eq(placings.subjectId, sql.placeholder("subjectId"))))
    .orderBy(desc(placings.month))
    .limit(12),
);

/** Newest first. */
export function recentPlacings(
  db: Queryable,
  kind: PlacingKind,
  subjectId: number,
): Promise<Placing[]> {
  return lastTwelve(db, kind).execute({ subjectId });
}

/** Months that have a result, newest first. */
export async function listResultMonths(db: Queryable): Promise<Month[]> {
  const rows = await db
    .selectDistinct({ month: results.month })
    .from(results)
    .orderBy(desc(results.month));
  return rows.map((row) => row.month);
}

export async function listWinners(db: Queryable, year: string): Promise<Placing[]> {
  return db
    .select()
    .from(placings)
    .where(and(isWin, like(placings.month, `${year}-%`)))
    .orderBy(placings.board, placings.subjectId);
}

export async function loadHallOfFame(db: Queryable, kind: PlacingKind): Promise<HallOfFame> {
  const best = (column: typeof placings.multiplied | typeof placings.units): Promise<Placing[]> =>
    db
      .select()
      .from(placings)
      .where(and(eq(placings.kind, kind), gt(column, 0)))
      .orderBy(desc(column), placings.month)
      .limit(HALL_SIZE);
  const newestName = sql<string>`(array_agg(${placings.name} order by ${placings.month} desc))[1]`;
  const [wins, bestScores, mostUnits] = await Promise.all([
    db
      .select({ subjectId: placings.subjectId, name: newestName, wins: count() })
      .from(placings)
      .where(and(isWin, eq(placings.kind, kind)))
      .groupBy(placings.subjectId)
      .orderBy(desc(count()), placings.subjectId)
      .limit(HALL_SIZE),
    best(placings.multiplied),
    best(placings.units),
  ]);
  return { wins, bestScores, mostUnits };
}
