import { monthOf, resultPath, shiftMonth } from "@/lib/scoring/calendar";
import { startServer } from "@/tests/support/server";

export const PAGES = [
  "/",
  "/participants/5",
  "/teams/2",
  "/compare",
  "/results",
  resultPath(shiftMonth(monthOf(new Date()), -1)),
  "/hardware",
  "/participants/5?year=" + new Date().getUTCFullYear(),
];

export const serve = (site, env, options) =>
  startServer(site, { NODE_OPTIONS: "", STATS_ENABLED: "false", ...env }, options);
