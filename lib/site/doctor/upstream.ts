import { clocksAgree, describeOffset, loadClockState } from "@/lib/ledger/clock-check";
import { identitiesToPoll } from "@/lib/ledger/polling/poll";
import { observe, openIdentities } from "@/lib/ledger/readings";
import type { App } from "@/lib/platform/app";
import { describeClock } from "@/lib/review/notices";
import { askTheTime } from "@/lib/site/clock/job";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Verdict } from "./verdict";

export async function checkStats(app: App): Promise<Verdict> {
  const sample = await openIdentities(app, (await identitiesToPoll(app)).slice(0, 1));
  const [observation] = await observe(app, sample, personIsWaiting);
  if (!observation) return ["note", "Not asked: there is no participant to read yet."];
  return observation.lookup.ok
    ? ["ok", "It answers for the first participant."]
    : ["problem", observation.lookup.failure.message];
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
