import { and, inArray, isNull } from "drizzle-orm";
import pLimit from "p-limit";
import { identities } from "@/db/schema/ledger";
import type { App } from "@/lib/platform/app";
import type { Write } from "@/lib/platform/write";
import type { Totals } from "@/lib/scoring/totals";
import type { Lookup, Patience, ReadOptions } from "@/lib/sources/types";
import type { Identity } from "./counter";
import { loadCounters, saveCounters } from "./counter-store";

/** Tied to an identity, not a participant, so it can never be credited to a newer passkey. */
export interface Observation {
  identityId: number;
  at: Date;
  lookup: Lookup<Totals>;
}

const PARALLEL_READS = 25;

/** Asks Folding@home about each identity that has a passkey. Call it outside any transaction. */
export async function observe(
  app: App,
  subjects: Identity[],
  optionsFor: (identity: Identity) => ReadOptions,
): Promise<Observation[]> {
  const readable = subjects.flatMap((identity) =>
    identity.sealedPasskey ? [{ identity, passkey: app.vault.open(identity.sealedPasskey) }] : [],
  );
  return pLimit(PARALLEL_READS).map(readable, async ({ identity, passkey }) => {
    const lookup = await app.stats.readTotals(
      { foldingName: identity.foldingName, passkey },
      optionsFor(identity),
    );
    if (!lookup.ok)
      app.log.stats.warn({ participantId: identity.participantId }, lookup.failure.message);
    return { identityId: identity.id, at: app.clock(), lookup };
  });
}

export async function openIdentities(app: App, identityIds: number[]): Promise<Identity[]> {
  return app.db
    .select()
    .from(identities)
    .where(and(inArray(identities.id, identityIds), isNull(identities.endedAt)));
}

/** The careful readings with which stints end. */
export async function observeForChange(
  app: App,
  identityIds: number[],
  patience: Patience,
): Promise<Observation[]> {
  return observe(app, await openIdentities(app, identityIds), () => ({
    ...patience,
    confirm: true,
  }));
}

/** Enters observations in the ledger, skipping dropped identities and those `pollKey` has read. */
export async function recordObservations(
  w: Write,
  observations: Observation[],
  pollKey?: string,
): Promise<void> {
  const byIdentity = new Map(
    observations.map((observation) => [observation.identityId, observation]),
  );
  const counters = (await loadCounters(w, [...byIdentity.keys()])).filter(
    ({ identity }) => identity.endedAt === null && identity.lastPollKey !== pollKey,
  );
  for (const counter of counters) {
    const observation = byIdentity.get(counter.identity.id);
    if (!observation) continue;
    if (observation.lookup.ok) {
      counter.read({ ...observation.lookup.value, at: observation.at });
      if (pollKey) counter.identity.lastPollKey = pollKey;
    } else {
      counter.fail(observation.lookup.failure.message);
    }
  }
  await saveCounters(w, counters);
}
