import { and, between, eq, gt, inArray, lte, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { placings } from "@/db/schema/months";
import { teams } from "@/db/schema/roster";
import { lookOf, type TeamLook } from "@/lib/core/team-look";
import { rankByPlacings } from "@/lib/scoring/championship";
import type { PlacingKind } from "@/lib/standings/results/placings";
import { loadScale } from "./scale";

export interface TopTeam {
  id: number;
  name: string;
  look: TeamLook;
  rank: number;
  points: number;
}

/** Without a score in a month, nobody is placed in it. */
export function placedIn(year: number, kind: PlacingKind): SQL | undefined {
  return and(
    eq(placings.kind, kind),
    between(placings.month, `${year}-01`, `${year}-12`),
    gt(placings.multiplied, 0),
  );
}

const placingsOfScorers = reusable((db, year: number, places: number) => {
  const withPoints = db
    .select({ id: placings.subjectId })
    .from(placings)
    .where(and(placedIn(year, "team"), lte(placings.rank, places)));
  return db
    .select({
      id: teams.id,
      places: sql<
        { round: string; rank: number }[]
      >`json_agg(json_build_object('round', ${placings.month}, 'rank', ${placings.rank}))`,
      name: teams.name,
      colour: teams.colour,
      emblem: teams.emblem,
    })
    .from(placings)
    .innerJoin(teams, eq(teams.id, placings.subjectId))
    .where(and(placedIn(year, "team"), inArray(placings.subjectId, withPoints)))
    .groupBy(teams.id)
    .orderBy(teams.id);
});

/** The year's first five. It reads only the teams that have points, however many there are. */
export async function listTopTeams(db: Queryable, year: number): Promise<TopTeam[]> {
  const scale = await loadScale(db, year);
  const rows = await placingsOfScorers(db, year, scale.length).execute();
  const placed = rows.flatMap(({ id, places }) =>
    places.map(({ round, rank }) => ({ id, round, rank })),
  );
  return rankByPlacings(placed, scale)
    .slice(0, 5)
    .flatMap(({ id, rank, points }) => {
      const team = rows.find((row) => row.id === id);
      return team ? { id, name: team.name, look: lookOf(team), rank, points } : [];
    });
}
