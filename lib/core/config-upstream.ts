import { decimal, urlRoot, whole } from "./config-fields";

/** The variables that say where the outside services are, and how to treat them. */
export const upstreamVariables = {
  STATS_URL_ROOT: urlRoot.default("https://api2.foldingathome.org"),
  LARS_URL_ROOT: urlRoot.default("https://folding.lar.systems"),
  FOLDING_TEAM: whole(0, 2 ** 31 - 1).default(37726),
  MAXIMUM_HTTP_REQUEST_ATTEMPTS: whole(1, 20).default(5),
  SECONDS_BETWEEN_HTTP_REQUEST_ATTEMPTS: decimal.default(15),
  /** 0 lifts the limit. */
  UPSTREAM_REQUESTS_PER_SECOND: decimal.default(2),
  UPSTREAM_TIMEOUT_SECONDS: whole(1, 120).default(10),
};
