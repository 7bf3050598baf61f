import { and, inArray, ne, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { stints } from "@/db/schema/ledger";
import { hardware } from "@/db/schema/roster";
import { listRoster, type RosterEntry } from "@/lib/league/participants/roster";
import { recordObservations, type Observation } from "@/lib/ledger/readings";
import { restartStint, termsOf } from "@/lib/ledger/stints";
import type { Write } from "@/lib/platform/write";

/** Participants whose stint still runs at a multiplier that their hardware no longer has. */
export function listOutdated(db: Queryable, filter?: SQL): Promise<RosterEntry[]> {
  return listRoster(db, and(ne(stints.multiplier, hardware.multiplier), filter));
}

export async function restartOutdatedStints(
  w: Write,
  identityIds: number[],
  observations: Observation[],
): Promise<void> {
  await recordObservations(w, observations);
  for (const participant of await listOutdated(w.tx, inArray(stints.identityId, identityIds))) {
    await restartStint(w, participant.stintId, termsOf(participant.hardware));
  }
}
