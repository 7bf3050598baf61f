import { and, eq, gt, gte } from "drizzle-orm";
import { holds, readings } from "@/db/schema/ledger";
import { participants } from "@/db/schema/roster";
import type { Actor } from "@/lib/core/actor";
import type { App } from "@/lib/core/app";
import { only } from "@/lib/core/collections";
import { found, Refusal } from "@/lib/core/refusal";
import { requireOrganiser, write } from "@/lib/core/write";
import { loadAccounts, saveAccounts } from "@/lib/ledger/accounts-store";
import { reviseResults } from "@/lib/months/results";
import { findParticipant } from "@/lib/participants/roster";

/** Either way, what was earned after the held gain then counts at its own time. */
export async function decideHold(
  app: App,
  actor: Actor,
  holdId: number,
  decision: "accepted" | "discarded",
): Promise<void> {
  requireOrganiser(actor);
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
    const account = only(await loadAccounts(w, [hold.identityId]));
    const later = await w.tx
      .select()
      .from(readings)
      .where(and(eq(readings.identityId, hold.identityId), gt(readings.at, hold.at)))
      .orderBy(readings.at);
    account.decideHold(decision, later);
    await saveAccounts(w, [account]);

    const { displayName } = only(
      await w.tx
        .select()
        .from(participants)
        .where(eq(participants.id, account.identity.participantId)),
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
  requireOrganiser(actor);
  await write(app, actor, async (w) => {
    const { identityId, displayName } = found(
      await findParticipant(w.tx, participantId),
      "participant",
    );
    const account = only(await loadAccounts(w, [identityId]));
    const { markPoints, belowMarkSince, lastReadAt } = account.identity;
    if (!belowMarkSince)
      throw new Refusal("CONFLICT", `The total of ${displayName} is no longer below the mark.`);
    const newest = only(
      await w.tx
        .select()
        .from(readings)
        .where(and(eq(readings.identityId, identityId), gte(readings.at, lastReadAt))),
    );
    account.reanchor(newest);
    await saveAccounts(w, [account]);
    w.audit({
      action: "mark.reanchor",
      subject: displayName,
      before: { mark: markPoints },
      after: { mark: newest.points },
    });
  });
}
