import { and, eq, gt, gte } from "drizzle-orm";
import { holds, readings } from "@/db/schema/ledger";
import { participants } from "@/db/schema/roster";
import { only } from "@/lib/core/collections";
import { found, Refusal } from "@/lib/core/refusal";
import { findParticipant } from "@/lib/league/participants/roster";
import { loadCounters, saveCounters } from "@/lib/ledger/counter-store";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { reviseResults } from "@/lib/standings/results/results";

/** Either way, what was earned after the held gain then counts at its own time. */
export async function decideHold(
  app: App,
  actor: Actor,
  holdId: number,
  decision: "accepted" | "discarded",
): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async (w) => {
    const hold = found((await w.tx.select().from(holds).where(eq(holds.id, holdId)))[0], "hold");
    if (hold.state !== "open") {
      throw new Refusal(
        "CONFLICT",
        hold.state === "lapsed"
          ? "That hold has lapsed: the total fell back."
          : `That gain was already ${hold.state}.`,
      );
    }
    const counter = only(await loadCounters(w, [hold.identityId]));
    const later = await w.tx
      .select()
      .from(readings)
      .where(and(eq(readings.identityId, hold.identityId), gt(readings.at, hold.at)))
      .orderBy(readings.at);
    counter.decideHold(decision, later);
    await saveCounters(w, [counter]);

    const { displayName } = only(
      await w.tx
        .select()
        .from(participants)
        .where(eq(participants.id, counter.identity.participantId)),
    );
    const gain = { points: hold.gainPoints, units: hold.gainUnits };
    w.audit({
      action: "hold.decide",
      subject: displayName,
      before: { ...gain, state: "open" },
      after: { ...gain, state: decision },
    });
    await reviseResults(w, `A held gain of ${displayName} was ${decision}.`);
  });
}

/** Makes the newest reading the mark, for a total that has gone down for good. */
export async function reanchorMark(app: App, actor: Actor, participantId: number): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async (w) => {
    const { identityId, displayName } = found(
      await findParticipant(w.tx, participantId),
      "participant",
    );
    const counter = only(await loadCounters(w, [identityId]));
    const { markPoints, belowMarkSince, lastReadAt } = counter.identity;
    if (!belowMarkSince)
      throw new Refusal("CONFLICT", `The total of ${displayName} is no longer below the mark.`);
    const newest = only(
      await w.tx
        .select()
        .from(readings)
        .where(and(eq(readings.identityId, identityId), gte(readings.at, lastReadAt))),
    );
    counter.reanchor(newest);
    await saveCounters(w, [counter]);
    w.audit({
      action: "mark.reanchor",
      subject: displayName,
      before: { mark: markPoints },
      after: { mark: newest.points },
    });
  });
}
