import { and, eq, gte, notExists } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { requestReadings, requests } from "@/db/schema/requests";
import { count } from "@/lib/core/format";
import { isRefusal } from "@/lib/core/refusal";
import { DAY_MS, elapsedMs, latest } from "@/lib/core/time";
import { readStartingTotals } from "@/lib/league/participants/credentials";
import { loadCalendar } from "@/lib/ledger/opening";
import { latestSlot } from "@/lib/ledger/polling/slots";
import type { Prelude } from "@/lib/ledger/readings";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { inBatches } from "@/lib/platform/jobs/batches";
import type { JobDefinition } from "@/lib/platform/jobs/types";
import { write } from "@/lib/platform/write";
import type { Credentials, Patience, StartingReply } from "@/lib/sources/types";
import { findRequest, listRequests, revealRequestPasskeys, type LeagueRequest } from "./store";
import { addWatched, watchedUpTo, withFormerEndpoint } from "./watched-readings";

// A new name + passkey is read from its approval on, so that it can take over on the day even if
// the site is down just then.

/** Enough to tell whether it was in use before its day. */
const PRELUDE_MS = DAY_MS;

export function bringsCredentials({ kind, fields }: LeagueRequest): boolean {
  return kind === "application" || fields.includes("passkey") || fields.includes("foldingName");
}

export async function credentialsOf(app: App, request: LeagueRequest): Promise<Credentials> {
  const passkeys = await revealRequestPasskeys(app, eq(requests.id, request.id));
  return { foldingName: request.after.foldingName, passkey: passkeys.get(request.id)?.after ?? "" };
}

/** False if a reading was needed and failed. The next hour tries again. */
export async function watchRequest(
  app: App,
  actor: Actor,
  id: number,
  patience: Patience,
): Promise<boolean> {
  const request = await findRequest(app.db, id);
  if (request?.state !== "deferred" || !bringsCredentials(request)) return true;
  try {
    const credentials = await credentialsOf(app, request);
    const totals = await readStartingTotals(app, credentials, patience);
    const raw = await withFormerEndpoint(app, id, credentials, totals, patience);
    const at = app.clock();
    await write(app, actor, async ({ tx }) => {
      if ((await findRequest(tx, id))?.state === "deferred") await addWatched(tx, id, raw, at);
    });
    return true;
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return false;
  }
}

async function unwatchedSince(db: Queryable, slot: Date): Promise<number[]> {
  const read = db
    .select()
    .from(requestReadings)
    .where(and(eq(requestReadings.requestId, requests.id), gte(requestReadings.at, slot)));
  return (await listRequests(db, and(eq(requests.state, "deferred"), notExists(read))))
    .filter(bringsCredentials)
    .map(({ id }) => id);
}

export const watchJob: JobDefinition = {
  label: "Read approved passkeys",
  async due(app, now) {
    if (!app.config.STATS_ENABLED) return [];
    const slot = latestSlot(await loadCalendar(app), now);
    return (await unwatchedSince(app.db, slot)).length > 0
      ? [{ subject: slot.toISOString(), dueAt: slot }]
      : [];
  },
  async run(context) {
    const { app, actor, job, steps } = context;
    const ids = await steps.run("plan", () => unwatchedSince(app.db, new Date(job.dueAt)));
    const outcomes = await inBatches(context, ids, (batch, patience) =>
      Promise.all(batch.map((id) => watchRequest(app, actor, id, patience))),
    );
    const read = outcomes.flat().filter(Boolean).length;
    return {
      summary: `Read ${read} of ${count(ids.length, "passkey")}.`,
      ...(read < ids.length && { status: "partial" }),
    };
  },
  retry: { attempts: 1, afterMs: 0 },
};

/** What was read of a request's name + passkey, ending with the totals read just now. None if nothing was. */
export async function preludeOf(
  app: App,
  requestId: number,
  applyAt: Date,
  newest: StartingReply,
): Promise<Prelude | undefined> {
  const { readings, series } = await watchedUpTo(app.db, requestId, newest, app.clock());
  const rows = readings.slice(0, -1);
  const lastBefore = rows.findLast(({ at }) => at <= applyAt)?.at;
  const [start, ...later] = rows.filter(
    ({ at }) => !lastBefore || elapsedMs(at, lastBefore) <= PRELUDE_MS,
  );
  return (
    start && {
      asOf: latest(applyAt, start.at),
      start: { ...start, units: start.units ?? 0, series },
      later: [...later, ...readings.slice(-1)],
    }
  );
}
