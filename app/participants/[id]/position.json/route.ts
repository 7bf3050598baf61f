import type { RouteProps } from "@/app/_server/request";
import { missing, PUBLIC_FILE } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import type { MyStanding } from "@/components/me/me-card";
import { parseId } from "@/lib/core/fields";
import { publicName } from "@/lib/league/participants/public-name";
import { findParticipant } from "@/lib/league/participants/roster";
import { getApp } from "@/lib/platform/app";
import { summariseRigs } from "@/lib/rigs/summary";
import { findPerson } from "@/lib/standings/history/participant";
import { loadPosition } from "@/lib/standings/scoreboard/position";
import { loadFeatured } from "@/lib/standings/scoreboard/scoreboard";

/** For "This is me" on the home page. It is no part of the API. */
export const GET = route(
  async (_: Request, { params }: RouteProps<{ id: string }>): Promise<Response> => {
    const app = getApp();
    const person = await findPerson(app.db, parseId((await params).id) ?? 0);
    if (!person) return missing("No participant has this address.");
    const { status, board } = await loadFeatured(app);
    const standing: MyStanding = {
      name: publicName(person.displayName),
      isRunning: status.running,
      hasPoints: board.totals.multiplied > 0,
      teamId: (await findParticipant(app.db, person.id))?.team.id ?? 0,
      position: await loadPosition(app.db, board, person.id),
      rig: await summariseRigs(app, person.id),
    };
    return Response.json(standing, { headers: PUBLIC_FILE });
  },
);
