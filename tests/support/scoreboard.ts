import { loadPaces } from "@/lib/standings/scoreboard/pace";
import { loadNamer } from "@/lib/standings/scoreboard/rows";
import { loadScoreboard } from "@/lib/standings/scoreboard/scoreboard";
import { loadStatus } from "@/lib/standings/status";

/** That of the home page. */
export async function scoreboardOf({ app }) {
  const status = await loadStatus(app);
  return loadScoreboard(app.db, status, status.featured.month);
}

/** A team's row on the board, with its pace. */
export async function formOf(league, team) {
  const board = await scoreboardOf(league);
  const teams = board.teams.filter(({ id }) => id === team.id);
  const namer = await loadNamer(league.app.db, board, { teams });
  return {
    ...namer.team(teams[0]),
    ...(await loadPaces(league.app.db, board, teams)).get(team.id),
  };
}
