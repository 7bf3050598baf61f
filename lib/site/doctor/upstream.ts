import { count } from "@/lib/core/format";
import { clocksAgree, describeOffset, loadClockState } from "@/lib/ledger/clock-check";
import type { App } from "@/lib/platform/app";
import { describeClock } from "@/lib/review/notices";
import { askTheTime, firstCredentials } from "@/lib/site/clock/job";
import { createUpstream } from "@/lib/sources/create";
import { briefly, personIsWaiting } from "@/lib/sources/patience";
import { otherEndpoint } from "@/lib/sources/stats";
import type { Reply } from "@/lib/sources/types";
import type { Verdict } from "./verdict";

const PATHS = { stats: "/stats", user: "/user" };

function describeTotals({ points, units }: Reply): string {
  return `${count(points, "point")} and ${units === null ? "no count of WUs" : count(units, "WU")}`;
}

/** Reads the first participant from both endpoints. */
export async function checkStats(app: App): Promise<Verdict> {
  const credentials = await firstCredentials(app);
  if (!credentials) return ["note", "Not asked: there is no participant to read yet."];
  const { endpoint } = app.stats;
  const spare = otherEndpoint(endpoint);
  const lookup = await app.stats.readBoth(credentials, personIsWaiting());
  if (!lookup.ok) {
    const { stats } = createUpstream({ ...app.config, STATS_ENDPOINT: spare });
    const advice = (await stats.readTotals(credentials, briefly(personIsWaiting()))).ok
      ? ` ${PATHS[spare]} answers, though: set STATS_ENDPOINT=${spare}.`
      : "";
    return ["problem", lookup.failure.message + advice];
  }
  const answers = `It answers for the first participant at ${PATHS[endpoint]}`;
  const { other, ...own } = lookup.value;
  if (!other.ok)
    return [
      "note",
      `${answers}, but ${PATHS[spare]} could not be compared. ${other.failure.message}`,
    ];
  if (own.points === other.value.points && own.units === other.value.units)
    return ["ok", `${answers}, and ${PATHS[spare]} agrees.`];
  return [
    "note",
    `${answers} with ${describeTotals(own)}, but ${PATHS[spare]} gives ${describeTotals(other.value)}. Changing STATS_ENDPOINT does not credit that difference.`,
  ];
}

export async function checkClock(app: App): Promise<Verdict> {
  const trouble = describeClock(await loadClockState(app.db), app.clock());
  const aheadMs = await askTheTime(app, personIsWaiting());
  if (aheadMs !== undefined && !clocksAgree(aheadMs))
    return ["note", `It is ${describeOffset(aheadMs)}, going by Folding@home's.`];
  if (trouble) return ["note", trouble];
  return [
    "ok",
    aheadMs === undefined
      ? "Folding@home gave no time to compare it with."
      : "It agrees with Folding@home's.",
  ];
}
