import { z } from "zod";
import { openApiDocument } from "../openapi";
import { route, type Route } from "../route";
import { championshipRoutes } from "./championship";
import { feedRoutes } from "./feed";
import { inboxRoutes } from "./inbox";
import { jobRoutes } from "./jobs";
import { participantRoutes } from "./participants";
import { resultRoutes } from "./results";
import { standingsRoutes } from "./standings";

export const ROUTES: Route[] = [
  ...standingsRoutes,
  ...resultRoutes,
  ...championshipRoutes,
  ...feedRoutes,
  ...participantRoutes,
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
