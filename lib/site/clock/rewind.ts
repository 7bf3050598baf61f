import { and, eq, gt, gte, inArray, isNotNull, isNull, or, sql } from "drizzle-orm";
import { jobRuns, outbox } from "@/db/schema/jobs";
import { entries, identities, readings, stints } from "@/db/schema/ledger";
import { months, placings, results } from "@/db/schema/months";
import { checkpoints, decisions } from "@/db/schema/replay";
import { requestReadings, requests } from "@/db/schema/requests";
import { hardware, memberships, multiplierHistory } from "@/db/schema/roster";
import { groupBy, only } from "@/lib/core/collections";
import { count } from "@/lib/core/format";
import { elapsedMs, MINUTE_MS, shift } from "@/lib/core/time";
import { rewindEvents } from "@/lib/events/reading/rewind";
import { listMultiplierChanges } from "@/lib/league/hardware/queries";
import { listRequests } from "@/lib/league/requests/store";
import { bringsCredentials } from "@/lib/league/requests/watch";
import { loadCounters } from "@/lib/ledger/load-counters";
import { lastGoodPoll, noteGoodPoll } from "@/lib/ledger/polling/poll";
import { undoMisdatedResets } from "@/lib/ledger/resets";
import { rescore, saveCounters } from "@/lib/ledger/save-counters";
import { undoStints, type Stint } from "@/lib/ledger/stints";
import type { Write } from "@/lib/platform/write";
import { carryAdjustments, withdrawAdjustment } from "@/lib/review/adjustments/carry";
import { adjustmentsOf } from "@/lib/review/questions/take-back";
import { monthName, monthOf, type Month } from "@/lib/scoring/calendar";
import { restartHappenings } from "@/lib/standings/happenings/refresh";

// Takes back what was done while this host's clock ran ahead. The totals read meanwhile were real,
// and only their times were not.

/** Months that closed or opened before their time. Returns those that are open again. */
async function reopenMonths({ tx, now }: Write): Promise<Month[]> {
  const current = monthOf(now);
  const reopened = await tx
    .select({ month: months.month })
    .from(months)
    .where(and(gte(months.month, current), isNotNull(months.closedAt)));
  await tx.delete(placings).where(gte(placings.month, current));
  await tx.delete(results).where(and(gte(results.month, current), gt(results.storedAt, now)));
  await tx.delete(months).where(gt(months.opensAt, now));
  await tx
    .update(months)
    .set({ closedAt: null, needsRevision: false, labels: null })
    .where(gte(months.month, current));
  return reopened.map(({ month }) => month).filter((month) => month === current);
}

/** To their last figures from before. Cards that came or went meanwhile stay so. */
async function rewindMultipliers({ tx, now }: Write): Promise<void> {
  const changed = await tx
    .delete(multiplierHistory)
    .where(gt(multiplierHistory.at, now))
    .returning();
  for (const hardwareId of new Set(changed.map((change) => change.hardwareId))) {
    const [
      { multiplier, averagePpd } = only(
        changed.filter((change) => change.hardwareId === hardwareId),
      ),
    ] = await listMultiplierChanges(tx, hardwareId);
    await tx.update(hardware).set({ multiplier, averagePpd }).where(eq(hardware.id, hardwareId));
  }
}

/** Next month's multipliers and approved hardware wait for next month again. Other changes stand, as of now. */
async function rewindStints(w: Write): Promise<void> {
  const { tx, now } = w;
  const early = (
    await listRequests(
      tx,
      and(eq(requests.state, "completed"), gt(requests.applyAt, now), gt(requests.updatedAt, now)),
    )
  ).filter((request) => !bringsCredentials(request));
  await tx
    .update(requests)
    .set({ state: "deferred", updatedAt: now })
    .where(
      inArray(
        requests.id,
        early.map(({ id }) => id),
      ),
    );

  const rows = await tx
    .select({ stint: stints, participantId: memberships.participantId })
    .from(stints)
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .where(and(isNull(stints.undoneAt), or(isNull(stints.endedAt), gt(stints.endedAt, now))))
    .orderBy(stints.id);
  for (const [participantId, own] of groupBy(rows, (row) => row.participantId)) {
    const [running, ...later] = own.map(({ stint }) => stint);
    if (!running || running.startedAt > now || later.at(-1)?.endedAt !== null) continue;
    const wasDeferred = early.some((request) => request.participantId === participantId);
    const wasScheduled = ({ membershipId, identityId, categoryKey, hardwareId }: Stint): boolean =>
      membershipId === running.membershipId &&
      identityId === running.identityId &&
      categoryKey === running.categoryKey &&
      (wasDeferred || hardwareId === running.hardwareId);
    if (!later.every(wasScheduled)) continue;
    const laterIds = later.map(({ id }) => id);
    await carryAdjustments(w, inArray(entries.stintId, laterIds), () => running.id);
    await undoStints(w, laterIds);
    await tx.update(stints).set({ endedAt: null }).where(eq(stints.id, running.id));
  }

  const at = sql`${now.toISOString()}::timestamptz`;
  const columns = {
    stints: ["started_at", "ended_at"],
    memberships: ["joined_at", "left_at"],
    identities: ["started_at", "ended_at", "failing_since"],
    participants: ["deleted_at"],
    teams: ["created_at", "deleted_at"],
    transfers: ["at"],
  };
  for (const [table, names] of Object.entries(columns)) {
    for (const name of names.map((column) => sql.identifier(column)))
      await tx.execute(
        sql`update ${sql.identifier(table)} set ${name} = ${at} where ${name} > ${at}`,
      );
  }
}

/** A take-back goes with the readings that it rests on: if the drop is real, it is asked about again. */
async function rewindAdjustments(w: Write): Promise<void> {
  const groundless = await w.tx
    .select({ id: decisions.id })
    .from(decisions)
    .where(gt(decisions.until, w.now));
  for (const { id } of groundless)
    for (const adjustment of await adjustmentsOf(w.tx, id)) await withdrawAdjustment(w, adjustment);
  await carryAdjustments(w, gt(entries.at, w.now), (stintId) => stintId);
}

/** A name + passkey that was taken up meanwhile starts again from its first totals, as of now. */
async function restartNewIdentities(w: Write): Promise<void> {
  const { tx, now } = w;
  const beginsLater = tx
    .select({ id: checkpoints.identityId })
    .from(checkpoints)
    .where(and(isNotNull(checkpoints.afterEntryId), gt(checkpoints.at, now)));
  const rows = await tx
    .select({ id: identities.id })
    .from(identities)
    .where(
      or(
        inArray(identities.id, beginsLater),
        and(isNull(identities.checkpoint), gt(identities.settledAt, now)),
      ),
    );
  const ids = rows.map(({ id }) => id);
  await rescore(w, ids, now, "clock");
  await tx.delete(checkpoints).where(inArray(checkpoints.identityId, ids));
  await tx
    .update(identities)
    .set({ checkpoint: null, settledAt: now, markRoseAt: now, lastReadAt: now })
    .where(inArray(identities.id, ids));
}

/** Says what it did. */
export async function rewind(w: Write): Promise<string> {
  const { app, tx, now } = w;
  await tx.execute(sql`set local league.rewinding = on`);
  const reopened = await reopenMonths(w);
  // It cannot stand: with the readings moved to one moment, it would cancel what came after it too.
  const resetUndone = await undoMisdatedResets(w);
  const misdated = await tx.delete(readings).where(gt(readings.at, now)).returning();
  await tx.delete(requestReadings).where(gt(requestReadings.at, now));
  await restartNewIdentities(w);
  await rewindMultipliers(w);
  await rewindStints(w);
  await rewindAdjustments(w);

  const byIdentity = groupBy(
    misdated.toSorted((a, b) => elapsedMs(b.at, a.at)),
    (reading) => reading.identityId,
  );
  await tx
    .update(identities)
    .set({
      lastPollKey: null,
      lastReadAt: sql`coalesce((select max(at) from readings where identity_id = identities.id), started_at)`,
    })
    .where(gt(identities.lastReadAt, now));
  const counters = await loadCounters(app, tx, [...byIdentity.keys()], now);
  for (const counter of counters) {
    const newest = byIdentity.get(counter.identity.id)?.at(-1);
    if (newest) counter.read(newest, now);
  }
  await saveCounters(w, counters, "clock");
  await restartHappenings(w);
  await rewindEvents(w);

  await tx.delete(jobRuns).where(gt(jobRuns.updatedAt, shift(now, MINUTE_MS)));
  await tx.delete(outbox).where(gt(outbox.createdAt, now));
  if (((await lastGoodPoll(tx)) ?? now) > now) await noteGoodPoll(tx, now);
  w.audit({
    action: "clock.rewind",
    subject: "The server's clock",
    after: { readings: misdated.length, reopened, resetUndone },
  });
  return [
    misdated.length > 0
      ? `${count(misdated.length, "reading")} taken meanwhile now ${misdated.length === 1 ? "counts" : "count"} at the right time.`
      : "No reading was affected.",
    ...reopened.map((month) => `${monthName(month)} had closed too early, and is running again.`),
    ...(resetUndone ? ["A reset of the standings made meanwhile was undone."] : []),
    "Check the audit trail for changes that people made meanwhile.",
  ].join(" ");
}
