import { eq } from "drizzle-orm";
import { z } from "zod";
import { requests } from "@/db/schema/requests";
import { requiredText } from "@/lib/core/fields";
import { found, isRefusal, parseInput, Refusal } from "@/lib/core/refusal";
import { applyEdit, prepareEdit } from "@/lib/league/participants/edit";
import { addParticipant, prepareJoin } from "@/lib/league/participants/join";
import type { RosterEntry } from "@/lib/league/participants/roster";
import { loadCalendar } from "@/lib/ledger/opening";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, requireParticipant, write, type Write } from "@/lib/platform/write";
import { monthOf } from "@/lib/scoring/calendar";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Patience } from "@/lib/sources/types";
import {
  findRequest,
  moveRequest,
  pendingRequest,
  revealRequestPasskeys,
  type LeagueRequest,
} from "./store";

/** Takes the readings, and returns the part that belongs in the transaction. */
async function prepare(
  app: App,
  request: LeagueRequest,
  patience: Patience,
): Promise<(w: Write) => Promise<RosterEntry>> {
  const passkey =
    (await revealRequestPasskeys(app, eq(requests.id, request.id))).get(request.id)?.after ?? "";
  const { team, hardware, ...details } = request.after;
  const wanted = { ...details, passkey, teamId: team.id, hardwareId: hardware.id };
  if (request.participantId === null) {
    const totals = await prepareJoin(app, wanted, patience);
    return (w) => addParticipant(w, wanted, totals);
  }
  const patch = Object.fromEntries(request.fields.map((field) => [field, wanted[field]]));
  const edit = await prepareEdit(app, request.participantId, patch, patience);
  return (w) => applyEdit(w, edit);
}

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
    const apply = await prepare(app, request, patience);
    await write(app, actor, async (w) => {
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
