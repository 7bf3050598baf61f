import { and, between, desc, inArray, isNull, ne, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { months, placings, results } from "@/db/schema/months";
import { participants, teams } from "@/db/schema/roster";
import { lookOf, type TeamLook } from "@/lib/core/team-look";
import { listCategories } from "@/lib/league/categories/queries";
import { publicName } from "@/lib/league/participants/public-name";
import { monthOf, type Month } from "@/lib/scoring/calendar";
import { rankByPlacings } from "@/lib/scoring/championship";
import type { RoundPlacing, Scale, TableRow } from "@/lib/scoring/championship";
import { loadSheet } from "@/lib/standings/load-sheet";
import { placingsOf, type Placing } from "@/lib/standings/results/placings";
import type { ScoreSheet } from "@/lib/standings/sheet";
import { loadScale } from "./scale";
import { placedIn } from "./top-teams";

type Categories = ScoreSheet["categories"];

export interface Season {
  year: number;
  scale: Scale;
  /** In order. A pending month has not closed. Each has its categories by their names of that time. */
  months: { month: Month; pending: boolean; categories: Categories; sheet?: ScoreSheet }[];
  /** Today's, then those that the year had besides. */
  categories: Categories;
}

export interface ChampionshipRow extends TableRow<number> {
  name: string;
  /** Only of a team. */
  look?: TeamLook;
}

/** Newest first. The present one is always among them. */
export async function listYears(db: Queryable, now: Date): Promise<number[]> {
  const rows = await db
    .selectDistinct({ year: sql`left(${results.month}, 4)`.mapWith(Number) })
    .from(results);
  return [...new Set([now.getUTCFullYear(), ...rows.map(({ year }) => year)])].sort(
    (a, b) => b - a,
  );
}

export async function loadSeason(db: Queryable, year: number, now: Date): Promise<Season> {
  const [first, last] = [`${year}-01`, `${year}-12`];
  const newest = db
    .selectDistinctOn([results.month], { month: results.month, revision: results.revision })
    .from(results)
    .where(and(between(results.month, first, last), ne(results.kind, "saved")))
    .orderBy(results.month, desc(results.revision));
  const [scale, current, closed, open] = await Promise.all([
    loadScale(db, year),
    listCategories(db),
    db
      .select({ month: results.month, categories: sql<Categories>`${results.sheet}->'categories'` })
      .from(results)
      .where(sql`(${results.month}, ${results.revision}) in ${newest}`)
      .orderBy(results.month),
    // The running month and a provisional one. Where results are switched off, no month closes.
    db
      .select({ month: months.month })
      .from(months)
      .where(and(between(months.month, first, last), isNull(months.closedAt)))
      .orderBy(desc(months.month))
      .limit(2),
  ]);
  const played: Season["months"] = closed.map((month) => ({ ...month, pending: false }));
  for (const { month } of open.toReversed()) {
    if (month > monthOf(now) || closed.some((result) => result.month === month)) continue;
    const sheet = await loadSheet(db, month);
    played.push({ month, pending: true, categories: sheet.categories, sheet });
  }
  const ofTheYear = played.toReversed().flatMap(({ categories }) => categories);
  const known = [
    ...current.filter(({ key }) => ofTheYear.some((its) => its.key === key)),
    ...ofTheYear,
  ];
  return {
    year,
    scale,
    months: played.sort((a, b) => (a.month < b.month ? -1 : 1)),
    categories: known
      .filter(({ key }, index) => known.findIndex((other) => other.key === key) === index)
      .map(({ key, name }) => ({ key, name })),
  };
}

/** The whole table of the teams, or of a category. Points stay in the category where they were won. */
export async function rankSeason(
  db: Queryable,
  season: Season,
  categoryKey?: string,
): Promise<TableRow<number>[]> {
  const kind = categoryKey === undefined ? "team" : "participant";
  const stored = await db
    .select({
      month: placings.month,
      subjectId: placings.subjectId,
      board: placings.board,
      rank: placings.rank,
    })
    .from(placings)
    .where(placedIn(season.year, kind));
  const placed = season.months.flatMap(({ month, pending, categories, sheet }) => {
    const board = categories.find(({ key }) => key === categoryKey)?.name;
    const own: Pick<Placing, "subjectId" | "board" | "rank">[] = sheet
      ? placingsOf(month, sheet).filter((row) => row.kind === kind && row.multiplied > 0)
      : stored.filter((row) => row.month === month);
    return own
      .filter((row) => kind === "team" || row.board === board)
      .map(({ subjectId: id, rank }): RoundPlacing<number> => ({
        id,
        round: month,
        rank,
        pending,
      }));
  });
  return rankByPlacings(
    placed.sort((a, b) => a.id - b.id),
    season.scale,
  );
}

/** A page of a table, with today's names. */
export async function nameRows(
  db: Queryable,
  rows: TableRow<number>[],
  categoryKey?: string,
): Promise<ChampionshipRow[]> {
  const ids = rows.map(({ id }) => id);
  const named =
    categoryKey === undefined
      ? (await db.select().from(teams).where(inArray(teams.id, ids))).map((team) => ({
          id: team.id,
          name: team.name,
          look: lookOf(team),
        }))
      : (await db.select().from(participants).where(inArray(participants.id, ids))).map(
          ({ id, displayName }) => ({ id, name: publicName(displayName) }),
        );
  const byId = new Map(named.map((entrant) => [entrant.id, entrant]));
  return rows.map((row) => ({ ...row, name: "Unknown", ...byId.get(row.id) }));
}
