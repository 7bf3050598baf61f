import { cardFile, type FileParams } from "@/app/_server/downloads";
import type { RouteProps } from "@/app/_server/request";
import { missing, PUBLIC_FILE } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { parseId } from "@/lib/core/fields";
import { findPublicEntrant } from "@/lib/events/entrants/find";
import { describePosition, findPlace } from "@/lib/events/entrants/position";
import { loadEntrantCard } from "@/lib/events/sharing";
import { getApp } from "@/lib/platform/app";

export const GET = route(
  async (
    _: Request,
    { params }: RouteProps<FileParams & { entrant: string }>,
  ): Promise<Response> => {
    const app = getApp();
    const { id, entrant, file } = await params;
    const entered = await findPublicEntrant(app.db, parseId(id) ?? 0, parseId(entrant) ?? 0);
    if (!entered) return missing("This event has no such entrant.");
    // For "This is me". It is no part of the API.
    if (file === "position.json")
      return Response.json(
        describePosition(entered, await findPlace(app.db, entered), app.clock()),
        { headers: PUBLIC_FILE },
      );
    return (
      (await cardFile(file, () => loadEntrantCard(app, entered))) ??
      missing("There is badge.svg, badge.png and preview.png.")
    );
  },
);
