import { isDeepStrictEqual } from "node:util";
import { and, eq, gt, inArray, max, ne } from "drizzle-orm";
import { entries, identities, readings, unscoredGains } from "@/db/schema/ledger";
import { checkpoints, questions } from "@/db/schema/replay";
import { insertBulk, updateBulk } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import { monthOf } from "@/lib/scoring/calendar";
import type { Checkpoint } from "@/lib/scoring/replay/facts";
import type { Replayed } from "@/lib/scoring/replay/replay";
import { Counter, questionKey, type Identity, type Outcome } from "./counter";
import { appendEntries, entriesFor, type Amendment } from "./entries";
import { loadCounters } from "./load-counters";
import { openMonths } from "./opening";

type Replays = (readonly [Counter, Outcome])[];

async function saveQuestions({ tx }: Write, replays: Replays): Promise<void> {
  for (const [{ identity, record }, outcome] of replays) {
    const open = new Map(record.questions.map((row) => [questionKey(row), row]));
    for (const question of outcome.questions) {
      const { at, since, until, risingSince, healed = false } = question;
      const row = {
        ...question,
        identityId: identity.id,
        at: new Date(at),
        since: new Date(since),
        until: new Date(until),
        risingSince: risingSince ? new Date(risingSince) : null,
        healed,
        state: "open" as const,
      };
      const known = open.get(questionKey(question));
      open.delete(questionKey(question));
      if (known && isDeepStrictEqual(known, { ...row, id: known.id })) continue;
      await tx
        .insert(questions)
        .values(row)
        .onConflictDoUpdate({
          target: [questions.identityId, questions.kind, questions.figure, questions.at],
          set: row,
          setWhere: ne(questions.state, "decided"),
        });
    }
    const lapsed = [...open.values()]
      .filter(({ at }) => at.getTime() > record.checkpoint.at)
      .map(({ id }) => id);
    if (lapsed.length > 0)
      await tx.update(questions).set({ state: "lapsed" }).where(inArray(questions.id, lapsed));
  }
}

async function saveCheckpoints({ tx }: Write, replays: Replays): Promise<void> {
  const [newest] = replays.some(([{ record }]) => record.isNew)
    ? await tx.select({ id: max(entries.id) }).from(entries)
    : [];
  const rows: (typeof checkpoints.$inferInsert)[] = [];
  for (const [{ identity, record }, { checkpoint }] of replays) {
    const start = record.checkpoint;
    const keep = (state: Checkpoint, afterEntryId: number | null): void =>
      void rows.push({
        identityId: identity.id,
        at: new Date(state.at),
        seenUntil: new Date(state.seenUntil),
        afterEntryId,
        state,
      });
    if (record.isNew) keep(start, newest?.id ?? 0);
    else if (start !== identity.checkpoint)
      await tx
        .delete(checkpoints)
        .where(
          and(eq(checkpoints.identityId, identity.id), gt(checkpoints.at, new Date(start.at))),
        );
    if (monthOf(new Date(checkpoint.at)) !== monthOf(new Date(start.at))) keep(checkpoint, null);
  }
  await insertBulk(tx, checkpoints, rows);
}

/** Where a replay ends, as the identity's columns have it. */
export function marksOf({
  latest: { points, units, pace },
  belowMarkSince,
}: Replayed): Pick<
  Identity,
  | "markPoints"
  | "markUnits"
  | "settledAt"
  | "markRoseAt"
  | "awaitsMark"
  | "unitsPending"
  | "wasFolding"
  | "belowMarkSince"
> {
  return {
    markPoints: points.mark,
    markUnits: units.mark,
    settledAt: new Date(points.settledAt),
    markRoseAt: new Date(points.roseAt),
    awaitsMark: points.awaitsMark,
    unitsPending: units.settledAt < points.settledAt,
    wasFolding: pace.wasFolding,
    belowMarkSince: belowMarkSince === null ? null : new Date(belowMarkSince),
  };
}

/** Replays each counter, and appends whatever the ledger lacks to agree. */
export async function saveCounters(
  w: Write,
  counters: Counter[],
  amendment: Amendment = "reading",
): Promise<void> {
  const { tx } = w;
  const replays = counters.map((counter) => [counter, counter.replay()] as const);
  await saveCheckpoints(w, replays);
  await insertBulk(
    tx,
    readings,
    counters.flatMap(({ identity, fresh }) =>
      fresh.map((reading) => ({ ...reading, identityId: identity.id, at: new Date(reading.at) })),
    ),
  );
  await insertBulk(
    tx,
    unscoredGains,
    replays.flatMap(([{ identity }, { changes }]) =>
      changes.flatMap(({ reason, at, readingAt, points, units }) =>
        reason
          ? [
              {
                identityId: identity.id,
                reason,
                at: new Date(at),
                readingAt: new Date(readingAt),
                points,
                units,
              },
            ]
          : [],
      ),
    ),
  );
  await appendEntries(w, await entriesFor(tx, replays, amendment));
  await saveQuestions(w, replays);
  await updateBulk(
    tx,
    identities,
    replays.map(([{ identity }, outcome]) => {
      const { id, lastReadAt, lastReadPoints, lastPollKey, failingSince, lastFailure, series } =
        identity;
      return {
        id,
        lastReadAt,
        lastReadPoints,
        lastPollKey,
        failingSince,
        lastFailure,
        series,
        checkpoint: outcome.checkpoint,
        ...marksOf(outcome),
      };
    }),
  );
}

/** Call it after storing a fact about the past. `since` is the earliest time that it concerns. */
export async function rescore(
  w: Write,
  identityIds: number[],
  since: Date,
  amendment: Amendment,
): Promise<void> {
  await openMonths(w);
  await saveCounters(w, await loadCounters(w.app, w.tx, identityIds, since), amendment);
}
