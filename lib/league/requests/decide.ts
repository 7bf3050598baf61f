import { z } from "zod";
import { requiredText } from "@/lib/core/fields";
import { found, isRefusal, parseInput, Refusal } from "@/lib/core/refusal";
import { changeLeague } from "@/lib/league/labels";
import { loadCalendar } from "@/lib/ledger/opening";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, requireParticipant, write } from "@/lib/platform/write";
import { monthOf } from "@/lib/scoring/calendar";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Patience } from "@/lib/sources/types";
import { prepareRequest } from "./prepare";
import { findRequest, moveRequest, pendingRequest } from "./store";
import { watchRequest } from "./watch";

/** Applies a request once. One that no longer fits is marked as failed; an outage leaves it be. */
export async function approveNow(
  app: App,
  actor: Actor,
  id: number,
  patience: Patience = personIsWaiting(),
): Promise<void> {
  requireAdmin(actor);
  const request = await pendingRequest(app.db, id);
  try {
    const apply = await prepareRequest(app, request, patience);
    await changeLeague(app, actor, async (w) => {
      const current = await pendingRequest(w.tx, id);
      const participant = await apply(w);
      await moveRequest(w, current, { state: "completed", participantId: participant.id });
    });
  } catch (error) {
    if (!isRefusal(error) || error.code === "UPSTREAM_FAILED" || error.code === "CONFLICT")
      throw error;
    await write(app, actor, async (w) =>
      moveRequest(w, await pendingRequest(w.tx, id), { state: "failed", reason: error.message }),
    );
    throw new Refusal(
      "INVALID",
      `The request no longer fits, and is marked as failed. ${error.message}`,
    );
  }
}

export async function approveForNextMonth(app: App, actor: Actor, id: number): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async (w) => {
    const { opensAt, endsAt } = (await loadCalendar(app, w.tx))(monthOf(w.now));
    // Between months, the next one is that which is about to open.
    const applyAt = w.now < opensAt ? opensAt : endsAt;
    await moveRequest(w, await pendingRequest(w.tx, id), { state: "deferred", applyAt });
  });
  await watchRequest(app, actor, id, personIsWaiting());
}

export async function rejectRequest(
  app: App,
  actor: Actor,
  id: number,
  rawInput: unknown,
): Promise<void> {
  requireAdmin(actor);
  const { reason } = parseInput(z.object({ reason: requiredText("Reason", 500) }), rawInput);
  await write(app, actor, async (w) =>
    moveRequest(w, await pendingRequest(w.tx, id), { state: "rejected", reason }),
  );
}

export async function withdrawRequest(app: App, actor: Actor, id: number): Promise<void> {
  const participantId = requireParticipant(actor);
  await write(app, actor, async (w) => {
    const request = await findRequest(w.tx, id);
    found(request?.participantId === participantId ? request : null, "request");
    await moveRequest(w, await pendingRequest(w.tx, id), { state: "withdrawn" });
  });
}
