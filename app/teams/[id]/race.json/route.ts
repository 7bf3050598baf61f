import { NO_SUCH_MONTH, requestedMonth } from "@/app/_server/requested-month";
import type { RouteProps } from "@/app/_server/request";
import { missing, PUBLIC_FILE } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { teamSeries } from "@/components/standings/team-series";
import { parseId } from "@/lib/core/fields";
import { getApp } from "@/lib/platform/app";
import { loadTeamRace, parseRaceView } from "@/lib/standings/scoreboard/race";
import { loadNamer } from "@/lib/standings/scoreboard/rows";
import { loadScoreboard } from "@/lib/standings/scoreboard/scoreboard";
import { loadStatus } from "@/lib/standings/status";

/** The line of the reader's own team, for a race that shows only the leaders. No part of the API. */
export const GET = route(
  async (request: Request, { params }: RouteProps<{ id: string }>): Promise<Response> => {
    const app = getApp();
    const [id, month] = [parseId((await params).id), await requestedMonth(request)];
    if (!month) return missing(NO_SUCH_MONTH);
    const board = await loadScoreboard(app.db, await loadStatus(app), month);
    const team = board.teams.find((place) => place.id === id);
    if (!team) return missing("No team of that month has this address.");
    const view = parseRaceView(new URL(request.url).searchParams.get("race") ?? undefined);
    const [namer, { lines }] = await Promise.all([
      loadNamer(app.db, board, { teams: [team] }),
      loadTeamRace(app.db, board, [team], view),
    ]);
    return Response.json(teamSeries(namer.team(team), lines.get(team.id) ?? []), {
      headers: PUBLIC_FILE,
    });
  },
);
