import { and, gt, isNotNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { identities } from "@/db/schema/ledger";
import { elapsedMs, MINUTE_MS, shift } from "@/lib/core/time";
import type { Identity } from "@/lib/ledger/counter";
import { loadCalendar } from "@/lib/ledger/opening";
import { observe, openIdentities, recordObservations } from "@/lib/ledger/readings";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import type { Job, JobContext } from "@/lib/platform/jobs/types";
import { readStored, store, storedText } from "@/lib/platform/settings/store";
import { write } from "@/lib/platform/write";
import { monthBoundaries, type Calendar } from "@/lib/scoring/calendar";
import { STUCK_AFTER_MS } from "@/lib/scoring/replay/spikes";
import { GRACE_MS } from "@/lib/scoring/share";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Patience } from "@/lib/sources/types";

export interface PollTally {
  read: number;
  /** One message for each participant who could not be read. */
  failures: string[];
}

const LAST_GOOD_POLL = "last-good-poll";

/** For another query to fetch on its way. */
export const lastGoodPollText = storedText(LAST_GOOD_POLL);

export async function lastGoodPoll(db: Queryable): Promise<Date | null> {
  const stored = await readStored<string>(db, LAST_GOOD_POLL);
  return stored ? new Date(stored) : null;
}

export async function noteGoodPoll(db: Queryable, at: Date): Promise<void> {
  await store(db, LAST_GOOD_POLL, at);
}

export const pollable = isNotNull(identities.sealedPasskey);

/** How many totals have dipped so recently that the reply may just be a bad one. */
export async function countFreshDips(app: App): Promise<number> {
  return app.db.$count(
    identities,
    and(pollable, gt(identities.belowMarkSince, shift(app.clock(), -STUCK_AFTER_MS))),
  );
}

export async function identitiesToPoll(app: App): Promise<number[]> {
  const rows = await app.db
    .select({ id: identities.id })
    .from(identities)
    .where(pollable)
    .orderBy(identities.id);
  return rows.map((row) => row.id);
}

/** Within a boundary's grace period, a total that has only just dipped is worth another try. */
function dippedAtBoundary(calendar: Calendar, belowMarkSince: Date | null, now: Date): boolean {
  const isFresh = belowMarkSince !== null && elapsedMs(belowMarkSince, now) < STUCK_AFTER_MS;
  return isFresh && monthBoundaries(calendar, shift(now, -GRACE_MS), now).length > 0;
}

function alreadyRead(job: Job, identity: Identity, calendar: Calendar, now: Date): boolean {
  if (
    dippedAtBoundary(calendar, identity.belowMarkSince, now) &&
    elapsedMs(identity.lastReadAt, now) > MINUTE_MS
  )
    return false;
  return (
    identity.lastPollKey === job.key ||
    (job.requestedBy === null && identity.lastReadAt >= new Date(job.dueAt))
  );
}

/** Reads and credits a batch. Whoever has left, or was read for this job already, is skipped. */
export async function pollBatch(
  { app, job, actor }: JobContext,
  identityIds: number[],
  patience: Patience,
): Promise<PollTally> {
  const calendar = await loadCalendar(app);
  const present = await openIdentities(app, identityIds);
  const unread = present.filter((identity) => !alreadyRead(job, identity, calendar, app.clock()));
  const observations = await observe(app, unread, (identity) => {
    const now = app.clock();
    const confirm =
      identity.awaitsMark ||
      monthBoundaries(calendar, identity.lastReadAt, now).length > 0 ||
      dippedAtBoundary(calendar, identity.belowMarkSince, now);
    const needsUnits = confirm || job.requestedBy !== null || identity.unitsPending;
    return { ...patience, confirm, skipUnitsAt: needsUnits ? undefined : identity.markPoints };
  });
  const failures = observations.flatMap(({ lookup }) =>
    lookup.ok ? [] : [lookup.failure.message],
  );
  const readBefore = new Map(unread.map(({ id, lastReadAt }) => [id, lastReadAt.getTime()]));
  if (observations.length > 0) {
    await write(app, actor, async (w) => {
      // A repeat of this step may have got there first.
      const skip = ({ id, lastPollKey, lastReadAt }: Identity): boolean =>
        lastPollKey === job.key && lastReadAt.getTime() !== readBefore.get(id);
      await recordObservations(w, observations, { key: job.key, skip });
      if (failures.length < observations.length) await noteGoodPoll(w.tx, w.now);
    });
  }
  return { read: present.length - failures.length, failures };
}

/** Reads one participant while someone waits. */
export async function pollParticipant(app: App, actor: Actor, identityId: number): Promise<void> {
  const observations = await observe(app, await openIdentities(app, [identityId]), personIsWaiting);
  await write(app, actor, (w) => recordObservations(w, observations));
}
