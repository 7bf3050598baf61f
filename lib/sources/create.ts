import type { Config } from "@/lib/core/config";
import { ANY_KNOWN_TEAM } from "@/lib/core/config-upstream";
import { SECOND_MS } from "@/lib/core/time";
import { createBoincClient } from "./boinc/client";
import { createDonorFileClient } from "./donor-file/client";
import { createGetJson } from "./http";
import { createLarsClient } from "./lars";
import { Pace } from "./pace";
import { createProjectClient } from "./projects";
import { createStatsClient } from "./stats";
import type { ListClient, ListKind } from "./lists/types";
import type { LarsClient, ProjectClient, StatsClient } from "./types";

export interface Upstream {
  stats: StatsClient;
  lars: LarsClient;
  projects: ProjectClient;
  lists: Record<ListKind, ListClient>;
}

export function createUpstream(config: Config): Upstream {
  const manners = {
    attempts: config.MAXIMUM_HTTP_REQUEST_ATTEMPTS,
    pauseMs: config.SECONDS_BETWEEN_HTTP_REQUEST_ATTEMPTS * SECOND_MS,
    requestsPerSecond: config.UPSTREAM_REQUESTS_PER_SECOND,
    timeoutMs: config.UPSTREAM_TIMEOUT_SECONDS * SECOND_MS,
  };
  const foldingAtHome = { ...manners, name: "Folding@home", urlRoots: config.STATS_URL_ROOT };
  const pace = new Pace(manners);
  const stats = createGetJson({ ...foldingAtHome, maxBytes: 256 * 1024 }, pace);
  // Its own client, so that a host which lacks projects is still asked first for points.
  const projects = createGetJson(
    // A reply carries two pictures.
    { ...foldingAtHome, maxBytes: 2 * 1024 * 1024, alsoMissing: 400, staysOnHost: true },
    pace,
  );
  const lars = createGetJson({
    ...manners,
    name: "LARS",
    urlRoots: [config.LARS_URL_ROOT],
    maxBytes: 10 * 1024 * 1024,
  });
  return {
    stats: createStatsClient(stats, config.STATS_ENDPOINT, config.FOLDING_TEAM ?? ANY_KNOWN_TEAM),
    lars: createLarsClient(lars),
    projects: createProjectClient(projects),
    lists: {
      folding: createDonorFileClient(config.DONOR_FILE_URL),
      boinc: createBoincClient(config.BOINC_PROJECT_LIST_URL),
    },
  };
}
