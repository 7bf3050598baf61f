import type { Queryable } from "@/db/client";
import { loadTeamRace, raceLeaders, type RaceView, type TeamRace } from "./race";
import { loadNamer, type MemberRow, type TeamRow } from "./rows";
import { rankMembers, type Scoreboard } from "./scoreboard";

const MOST_CATEGORIES = 6;

interface CategoryTop {
  key: string;
  name: string;
  size: number;
  rows: MemberRow[];
}

/** The top of each board: the same size for a league of any size. */
export interface Overview {
  teams: TeamRow[];
  race: TeamRace;
  categories: CategoryTop[];
}

export async function loadOverview(
  db: Queryable,
  board: Scoreboard,
  view: RaceView,
  most: { teams: number; members: number },
): Promise<Overview> {
  const teams = board.teams.slice(0, most.teams);
  const played = new Set(
    board.members.flatMap(({ line }) => (line.retired ? [] : line.categoryKey)),
  );
  const categories = board.categories
    .filter(({ key }) => played.has(key))
    .slice(0, MOST_CATEGORIES)
    .map((category) => ({ ...category, places: rankMembers(board, category.key) }));
  const [namer, race] = await Promise.all([
    loadNamer(db, board, {
      teams,
      members: categories.flatMap(({ places }) => places.slice(0, most.members)),
    }),
    loadTeamRace(db, board, raceLeaders(board), view),
  ]);
  return {
    teams: teams.map(namer.team),
    race,
    categories: categories.map(({ key, name, places }) => ({
      key,
      name,
      size: places.length,
      rows: places.slice(0, most.members).map((place) => namer.member(place, places)),
    })),
  };
}
