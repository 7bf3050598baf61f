import { z } from "zod";
import { decimal, urlRoot, webUrl, whole } from "./config-fields";

const urlRoots = z
  .string()
  .transform((text) => text.split(/[\s,;]+/).filter(Boolean))
  .pipe(z.array(urlRoot).min(1, "must be an http or https address"))
  .transform((roots) => [...new Set(roots)]);

/**
 * The stats API needs a team, though a passkey's points are those of all teams. It is never the
 * one from the settings, where a slip of the finger could then stop every poll.
 */
export const ANY_KNOWN_TEAM = 37726;

/** The variables that say where the outside services are, and how to treat them. */
export const upstreamVariables = {
  /** A given list replaces the default wholly. */
  STATS_URL_ROOT: urlRoots.default([
    "https://api2.foldingathome.org",
    "https://api.foldingathome.org",
  ]),
  STATS_ENDPOINT: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["stats", "user"], "must be stats or user"))
    .default("stats"),
  LARS_URL_ROOT: urlRoot.default("https://folding.lar.systems"),
  /** The team file is looked for beside it. */
  DONOR_FILE_URL: webUrl.default("https://apps.foldingathome.org/daily_user_summary.txt"),
  BOINC_PROJECT_LIST_URL: webUrl.default("https://boinc.berkeley.edu/project_list.php"),
  /** Where participants' own webhooks are posted. */
  DISCORD_URL_ROOT: urlRoot.default("https://discord.com"),
  MAXIMUM_HTTP_REQUEST_ATTEMPTS: whole(1, 20).default(5),
  SECONDS_BETWEEN_HTTP_REQUEST_ATTEMPTS: decimal.default(15),
  /** 0 lifts the limit. */
  UPSTREAM_REQUESTS_PER_SECOND: decimal.default(2),
  UPSTREAM_TIMEOUT_SECONDS: whole(1, 120).default(10),
};
