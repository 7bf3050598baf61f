import { usesInngest } from "@/lib/core/config";
import { identitiesToPoll } from "@/lib/ledger/polling/poll";
import type { App } from "@/lib/platform/app";
import { findStall } from "@/lib/platform/jobs/pulse";
import { loadStatus } from "@/lib/standings/status";
import type { Verdict } from "./verdict";

/** The most requests that one hourly poll can send for a participant, with room for a boundary. */
const REQUESTS_PER_PARTICIPANT = 4;

export async function checkJobs(app: App): Promise<Verdict> {
  const { config } = app;
  const polled = (await identitiesToPoll(app)).length;
  const stall = await findStall(app);
  // With nobody to poll, nothing has been missed yet.
  if (stall) return [polled > 0 ? "problem" : "note", stall.message];
  if (!config.STATS_ENABLED) return ["note", "STATS_ENABLED is false, so nothing is polled."];
  if ((await loadStatus(app)).stale)
    return ["problem", "No poll has succeeded for over two hours. Is the site running?"];
  const seconds =
    (polled * REQUESTS_PER_PARTICIPANT) / (config.UPSTREAM_REQUESTS_PER_SECOND || Infinity);
  if (seconds > 15 * 60)
    return [
      "note",
      "At UPSTREAM_REQUESTS_PER_SECOND a closing poll takes over 15 minutes, so some scores will be estimated.",
    ];
  return ["ok", usesInngest(config) ? "Inngest runs them." : "The server's timer runs them."];
}
