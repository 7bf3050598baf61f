import type { Route } from "../route";
import { changeRoutes } from "./changes";
import { hardwareRoutes } from "./hardware";
import { historyRoutes } from "./history";
import { serviceRoutes } from "./service";
import { statsRoutes } from "./stats";
import { teamRoutes } from "./teams";
import { userRoutes } from "./users";

export const ROUTES: Route[] = [
  ...hardwareRoutes,
  ...teamRoutes,
  ...userRoutes,
  ...statsRoutes,
  ...historyRoutes,
  ...changeRoutes,
  ...serviceRoutes,
];
