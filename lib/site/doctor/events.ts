import type { App } from "@/lib/platform/app";
import { listSourceTroubles } from "@/lib/review/event-items";
import type { Verdict } from "./verdict";

/** Goes by the last readings: asking would cost a whole download, or a request that a project counts. */
export async function checkEventSources({ db, clock }: App): Promise<Verdict> {
  const troubles = await listSourceTroubles(db, clock());
  return troubles.length > 0
    ? ["problem", troubles.map(({ event, message }) => `${event.name}: ${message}`).join(" ")]
    : ["ok", "No source is failing."];
}
