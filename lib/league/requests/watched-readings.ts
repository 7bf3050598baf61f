import { eq } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { requestReadings } from "@/db/schema/requests";
import {
  extendSeries,
  isSwitching,
  shiftPoints,
  startSeries,
  storedSeries,
  type RawReply,
  type Series,
  type SeriesReply,
} from "@/lib/ledger/series";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import type { Credentials, Patience, StartingReply } from "@/lib/sources/types";

// A request's readings become an identity's, so they too must be one series.

type Watched = SeriesReply & { at: Date };
type SeriesByRequest = Record<number, Series | undefined>;

const KEY = "watched-series";

async function loadWatched(db: Queryable, id: number): Promise<[Watched[], Series]> {
  const rows = await db
    .select()
    .from(requestReadings)
    .where(eq(requestReadings.requestId, id))
    .orderBy(requestReadings.at);
  return [rows, (await readStored<SeriesByRequest>(db, KEY))?.[id] ?? {}];
}

function extend([rows, series]: [Watched[], Series], raw: RawReply, at: Date): [Watched, Series] {
  const last = rows.at(-1);
  const { points, units } = last ?? raw;
  const [reply, after] = extendSeries(
    last ? series : startSeries({ ...raw, units: raw.units ?? 0 }),
    raw,
    at.getTime(),
    { points: { floor: points, last: points }, units: { floor: units ?? 0, last: units ?? 0 } },
  );
  return [{ ...reply, at }, after];
}

function asRaw(totals: StartingReply): RawReply {
  return { ...totals, endpoint: totals.endpoint ?? "stats" };
}

/** The totals just read; or, if the request's readings came from the other endpoint, those of both. */
export async function withFormerEndpoint(
  { db, stats }: App,
  id: number,
  credentials: Credentials,
  totals: StartingReply,
  patience: Patience,
): Promise<RawReply> {
  const [rows, series] = await loadWatched(db, id);
  if (rows.length === 0 || !isSwitching(series, stats.endpoint)) return asRaw(totals);
  const both = await stats.readBoth(credentials, patience);
  return both.ok ? { ...both.value, endpoint: stats.endpoint } : asRaw(totals);
}

export async function addWatched(
  tx: Queryable,
  id: number,
  raw: RawReply,
  at: Date,
): Promise<void> {
  const [reading, series] = extend(await loadWatched(tx, id), raw, at);
  await tx
    .insert(requestReadings)
    .values({ ...reading, requestId: id })
    .onConflictDoNothing();
  const stored = await readStored<SeriesByRequest>(tx, KEY);
  const own = storedSeries(series) ?? undefined;
  if (!stored && !own) return;
  // Those of requests that have ended are dropped on the way.
  const watched = await tx.selectDistinct({ id: requestReadings.requestId }).from(requestReadings);
  const kept = watched.map((row) => [row.id, row.id === id ? own : stored?.[row.id]]);
  await store(tx, KEY, Object.fromEntries(kept));
}

/** A request's readings, and then `newest`, with points that compare with those of `newest`. */
export async function watchedUpTo(
  db: Queryable,
  id: number,
  newest: StartingReply,
  now: Date,
): Promise<{ readings: Watched[]; series: Series }> {
  const watched = await loadWatched(db, id);
  const [reading, series] = extend(watched, asRaw(newest), now);
  const by = newest.points && newest.points - reading.points;
  return {
    readings: [...watched[0], reading].map((row) => ({
      ...row,
      points: row.points && Math.max(0, row.points + by),
    })),
    series: shiftPoints(series, by),
  };
}
