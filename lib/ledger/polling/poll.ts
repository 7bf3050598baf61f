import { isNotNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { identities } from "@/db/schema/ledger";
import type { Identity } from "@/lib/ledger/counter";
import { loadCalendar } from "@/lib/ledger/opening";
import { observe, openIdentities, recordObservations } from "@/lib/ledger/readings";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import type { Job, JobContext } from "@/lib/platform/jobs/types";
import { readStored, store } from "@/lib/platform/settings/store";
import { write } from "@/lib/platform/write";
import { monthBoundaries } from "@/lib/scoring/calendar";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Patience } from "@/lib/sources/types";

export interface PollTally {
  read: number;
  /** One message for each participant who could not be read. */
  failures: string[];
}

const LAST_GOOD_POLL = "last-good-poll";

export async function lastGoodPoll(db: Queryable): Promise<Date | null> {
  const stored = await readStored<string>(db, LAST_GOOD_POLL);
  return stored ? new Date(stored) : null;
}

export async function noteGoodPoll(db: Queryable, at: Date): Promise<void> {
  await store(db, LAST_GOOD_POLL, at);
}

export const pollable = isNotNull(identities.sealedPasskey);

export async function identitiesToPoll(app: App): Promise<number[]> {
  const rows = await app.db
    .select({ id: identities.id })
    .from(identities)
    .where(pollable)
    .orderBy(identities.id);
  return rows.map((row) => row.id);
}

function alreadyRead(job: Job, identity: Identity): boolean {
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
  const unread = present.filter((identity) => !alreadyRead(job, identity));
  const observations = await observe(app, unread, (identity) => {
    const confirm =
      identity.awaitsMark || monthBoundaries(calendar, identity.lastReadAt, app.clock()).length > 0;
    const mark = { points: identity.markPoints, units: identity.markUnits };
    return { ...patience, confirm, unchangedFrom: confirm || job.requestedBy ? undefined : mark };
  });
  const failures = observations.flatMap(({ lookup }) =>
    lookup.ok ? [] : [lookup.failure.message],
  );
  if (observations.length > 0) {
    await write(app, actor, async (w) => {
      await recordObservations(w, observations, job.key);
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
