import { and, inArray, isNull } from "drizzle-orm";
import pLimit from "p-limit";
import { identities } from "@/db/schema/ledger";
import { only } from "@/lib/core/collections";
import type { App } from "@/lib/platform/app";
import type { Write } from "@/lib/platform/write";
import type { Credentials, Lookup, Patience, ReadOptions } from "@/lib/sources/types";
import { withClockCheck } from "./clock-check";
import { seriesOf, type Identity } from "./counter";
import { loadCounters } from "./load-counters";
import { openMonths } from "./opening";
import { saveCounters } from "./save-counters";
import { extendSeries, isSwitching, type SeriesReply, type SeriesStart } from "./series";

/** Tied to an identity, not a participant, so it can never be credited to a newer passkey. */
export interface Observation {
  identityId: number;
  at: Date;
  lookup: Lookup<SeriesReply>;
}

const PARALLEL_READS = 25;

async function readIdentity(
  { stats, clock }: App,
  identity: Identity,
  credentials: Credentials,
  { skipUnitsAt, ...options }: ReadOptions,
): Promise<Lookup<SeriesReply>> {
  const series = seriesOf(identity);
  const lookup = isSwitching(series, stats.endpoint)
    ? await stats.readBoth(credentials, options)
    : await stats.readTotals(credentials, {
        ...options,
        skipUnitsAt:
          skipUnitsAt === undefined ? undefined : skipUnitsAt - (series.points?.offset ?? 0),
      });
  if (!lookup.ok) return lookup;
  const raw = { ...lookup.value, endpoint: stats.endpoint };
  const [reply] = extendSeries(series, raw, clock().getTime(), {
    points: { floor: identity.markPoints, last: identity.lastReadPoints },
    units: { floor: identity.markUnits, last: identity.markUnits },
  });
  return { ok: true, value: { ...reply, raw } };
}

/** Asks Folding@home about each identity that has a passkey. Call it outside any transaction. */
export async function observe(
  app: App,
  subjects: Identity[],
  optionsFor: (identity: Identity) => ReadOptions,
): Promise<Observation[]> {
  const readable = subjects.flatMap((identity) =>
    identity.sealedPasskey ? [{ identity, passkey: app.vault.open(identity.sealedPasskey) }] : [],
  );
  if (readable.length === 0) return [];
  return withClockCheck(app, (listening) =>
    pLimit(PARALLEL_READS).map(readable, async ({ identity, passkey }) => {
      const lookup = await readIdentity(
        app,
        identity,
        { foldingName: identity.foldingName, passkey },
        { ...optionsFor(identity), ...listening },
      );
      if (!lookup.ok)
        app.log.stats.warn({ participantId: identity.participantId }, lookup.failure.message);
      return { identityId: identity.id, at: app.clock(), lookup };
    }),
  );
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

/** Enters observations in the ledger, skipping dropped identities and those that `skip` names. */
export async function recordObservations(
  w: Write,
  observations: Observation[],
  poll?: { key: string; skip(identity: Identity): boolean },
): Promise<void> {
  if (observations.length === 0) return;
  await openMonths(w);
  const byIdentity = new Map(
    observations.map((observation) => [observation.identityId, observation]),
  );
  const counters = (await loadCounters(w.app, w.tx, [...byIdentity.keys()])).filter(
    ({ identity }) => identity.endedAt === null && !poll?.skip(identity),
  );
  for (const counter of counters) {
    const observation = byIdentity.get(counter.identity.id);
    if (!observation) continue;
    if (observation.lookup.ok) {
      counter.read(observation.lookup.value, observation.at);
      if (poll) counter.identity.lastPollKey = poll.key;
    } else {
      counter.fail(observation.lookup.failure.message, w.now);
    }
  }
  await saveCounters(w, counters);
}

/** What is known of a name + passkey from before it takes over, at `asOf`. */
export interface Prelude {
  asOf: Date;
  start: SeriesStart & { at: Date };
  later: (SeriesReply & { at: Date })[];
}

/** Enters the readings that followed an identity's first. Start its stint before. */
export async function catchUp(w: Write, identityId: number, { later }: Prelude): Promise<void> {
  await openMonths(w);
  const counter = only(await loadCounters(w.app, w.tx, [identityId]));
  for (const reading of later) counter.read(reading, reading.at);
  await saveCounters(w, [counter]);
}
