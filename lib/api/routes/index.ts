import { z } from "zod";
import { openApiDocument } from "../openapi";
import { route, type Route } from "../route";
import { championshipRoutes } from "./championship";
import { eventChangeRoutes } from "./event-changes";
import { eventRoutes } from "./events";
import { feedRoutes } from "./feed";
import { inboxRoutes } from "./inbox";
import { jobRoutes } from "./jobs";
import { participantRoutes } from "./participants";
import { resultRoutes } from "./results";
import { seriesRoutes } from "./series";
import { standingsRoutes } from "./standings";

export const ROUTES: Route[] = [
  ...standingsRoutes,
  ...resultRoutes,
  ...championshipRoutes,
  ...feedRoutes,
  ...participantRoutes,
  ...eventRoutes,
  ...eventChangeRoutes,
  ...seriesRoutes,
  ...inboxRoutes,
  ...jobRoutes,
  route({
    method: "GET",
    path: "/openapi.json",
    summary: "These routes, as an OpenAPI 3.1 document",
    access: "public",
    reply: z.looseObject({ openapi: z.string() }),
    handle: async () => ({ ...openApiDocument(ROUTES) }),
  }),
];
