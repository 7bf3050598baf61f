import { and, eq, inArray, lte, ne } from "drizzle-orm";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { requests } from "@/db/schema/requests";
import { requiredText } from "@/lib/core/fields";
import { found, isRefusal, parseGiven, parseInput, Refusal } from "@/lib/core/refusal";
import { changeLeague } from "@/lib/league/labels";
import { placeOf } from "@/lib/league/participants/placement";
import { findParticipant } from "@/lib/league/participants/roster";
import { placeSchema } from "@/lib/league/participants/schema";
import { findTeam } from "@/lib/league/teams/queries";
import { loadCalendar } from "@/lib/ledger/opening";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, requireParticipant, write } from "@/lib/platform/write";
import { monthOf } from "@/lib/scoring/calendar";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Patience } from "@/lib/sources/types";
import { requireNotOvertaken } from "./overtaken";
import { prepareRequest } from "./prepare";
import { holdersOf, isAt, requireRoom } from "./slots";
import {
  asksForSlot,
  findRequest,
  isDue,
  moveRequest,
  pendingRequest,
  type LeagueRequest,
} from "./store";
import { watchRequest } from "./watch";

/** The request, in the team and category that the organiser chose for it, if they did. */
async function placedRequest(db: Queryable, id: number, rawPlace: unknown): Promise<LeagueRequest> {
  const request = await pendingRequest(db, id);
  if (!asksForSlot(request)) return request;
  const { teamId, categoryKey = request.after.categoryKey } = parseGiven(placeSchema, {
    ...(rawPlace as object),
  });
  const team = teamId ? found(await findTeam(db, teamId), "team") : request.after.team;
  return { ...request, after: { ...request.after, team, categoryKey } };
}

async function requireSlot(
  db: Queryable,
  request: LeagueRequest,
  immediate: boolean,
): Promise<void> {
  if (!asksForSlot(request)) return;
  const { id, participantId, after } = request;
  const mover = participantId ? await findParticipant(db, participantId) : undefined;
  if (mover && isAt(mover, placeOf(after))) return;
  const placement = { ...placeOf(after), hardwareId: (mover ?? after).hardware.id };
  await requireRoom(db, placement, immediate, id);
}

/** Someone in its slot is due to go, and that has been held up. */
async function awaitsDeparture(
  db: Queryable,
  { id, after }: LeagueRequest,
  now: Date,
): Promise<boolean> {
  const departures = and(
    ne(requests.id, id),
    eq(requests.state, "deferred"),
    lte(requests.applyAt, now),
    inArray(requests.kind, ["leave", "transfer"]),
    inArray(requests.participantId, await holdersOf(db, placeOf(after))),
  );
  return (await db.$count(requests, departures)) > 0;
}

/** Records what comes of a request that could not be applied, and returns the refusal that says so. */
async function settleMisfit(app: App, actor: Actor, id: number, reason: string): Promise<Refusal> {
  return write(app, actor, async (w) => {
    const request = await pendingRequest(w.tx, id);
    if (!asksForSlot(request)) {
      await moveRequest(w, request, { state: "failed", reason });
      return new Refusal("INVALID", `The request no longer fits, and has been closed. ${reason}`);
    }
    if (isDue(request, w.now)) {
      if (await awaitsDeparture(w.tx, request, w.now))
        return new Refusal("CONFLICT", "It waits for the slot's holder to go, and is tried again.");
      await moveRequest(w, request, { state: "open", applyAt: null, reason });
    }
    return new Refusal("INVALID", `${reason} The ${request.kind} stays in the inbox.`);
  });
}

/**
 * Applies a request once. An outage leaves it be. If it no longer fits, an application or a
 * transfer stays open, since another slot may do; any other is closed as failed.
 */
export async function approveNow(
  app: App,
  actor: Actor,
  id: number,
  patience: Patience = personIsWaiting(),
  rawPlace?: unknown,
): Promise<void> {
  requireAdmin(actor);
  const request = await placedRequest(app.db, id, rawPlace);
  const check = async (db: Queryable): Promise<void> => {
    await requireNotOvertaken(app, db, request);
    // One whose day has come was promised its slot, and gives way to no other promise.
    if (!isDue(request, app.clock())) await requireSlot(db, request, true);
  };
  try {
    await check(app.db);
    const apply = await prepareRequest(app, request, patience);
    await changeLeague(app, actor, async (w) => {
      const { state } = await pendingRequest(w.tx, id);
      await check(w.tx);
      const participant = await apply(w);
      await moveRequest(
        w,
        { ...request, state },
        { state: "completed", participantId: participant.id },
      );
    });
  } catch (error) {
    if (!isRefusal(error) || error.code === "UPSTREAM_FAILED" || error.code === "CONFLICT")
      throw error;
    throw await settleMisfit(app, actor, id, error.message);
  }
}

export async function approveForNextMonth(
  app: App,
  actor: Actor,
  id: number,
  rawPlace?: unknown,
): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async (w) => {
    const request = await placedRequest(w.tx, id, rawPlace);
    // The folding-stats API approves any change for next month, and checks it then.
    if (request.kind !== "change") await requireNotOvertaken(app, w.tx, request);
    await requireSlot(w.tx, request, false);
    const { opensAt, endsAt } = (await loadCalendar(app, w.tx))(monthOf(w.now));
    // Between months, the next one is that which is about to open.
    const applyAt = w.now < opensAt ? opensAt : endsAt;
    await moveRequest(w, request, { state: "deferred", applyAt });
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

export async function withdrawApplication(app: App, actor: Actor): Promise<void> {
  if (actor.role !== "applicant")
    throw new Refusal(
      "FORBIDDEN",
      "You have no application to withdraw. Reload the page to see where you stand.",
    );
  await write(app, actor, async (w) =>
    moveRequest(w, await pendingRequest(w.tx, actor.requestId), { state: "withdrawn" }),
  );
}
