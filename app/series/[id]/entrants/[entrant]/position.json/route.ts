import type { RouteProps } from "@/app/_server/request";
import { missing, PUBLIC_FILE } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { parseId } from "@/lib/core/fields";
import { findSeries } from "@/lib/events/series/edit";
import { findSeriesPosition } from "@/lib/events/series/position";
import { getApp } from "@/lib/platform/app";

/** For "This is me". It is no part of the API. */
export const GET = route(
  async (
    _: Request,
    { params }: RouteProps<{ id: string; entrant: string }>,
  ): Promise<Response> => {
    const { db, clock } = getApp();
    const { id, entrant } = await params;
    const series = await findSeries(db, parseId(id) ?? 0);
    const position =
      series && (await findSeriesPosition(db, series, parseId(entrant) ?? 0, clock()));
    if (!position) return missing("No such entrant is in this series’ table.");
    return Response.json(position, { headers: PUBLIC_FILE });
  },
);
