import type { Queryable } from "@/db/client";
import { groupBy } from "@/lib/core/collections";
import { freeSlotsFor, keyOf, loadSlots, type Slots } from "./slots";
import { asksForSlot, listPendingRequests, type LeagueRequest } from "./store";

/** A request that is not closed, with how it stands among the others. */
export interface QueuedRequest {
  request: LeagueRequest;
  /** The slots that it asks for, if it does and they still exist. */
  asked?: Slots;
  /** Where else its hardware could go. */
  otherFreeSlots: Slots[];
  /** The others who want the same slot, if there is not room for all. */
  rivals: LeagueRequest[];
  /** From 1, for an application whose slot is taken. */
  waitingPlace?: number;
  /** False on the waiting list while no slot that fits is free. */
  canBeDecided: boolean;
}

export function awaitsDecision({ request, canBeDecided }: QueuedRequest): boolean {
  return request.state === "open" && canBeDecided;
}

/** Oldest first, which is also the order of the waiting list. */
export async function listQueue(db: Queryable): Promise<QueuedRequest[]> {
  const pending = (await listPendingRequests(db)).toReversed();
  const all = pending.some(asksForSlot) ? await loadSlots(db) : [];
  const contenders = groupBy(
    pending.filter((request) => request.state === "open" && asksForSlot(request)),
    ({ after }) => keyOf(after),
  );
  let waiting = 0;
  return pending.map((request) => {
    if (!asksForSlot(request))
      return { request, otherFreeSlots: [], rivals: [], canBeDecided: true };
    const { kind, state, after } = request;
    const asked = all.find(({ key }) => key === keyOf(after));
    const otherFreeSlots = freeSlotsFor(all, after.hardware).filter((slots) => slots !== asked);
    const room = asked?.freeNextMonth ?? 0;
    const wanting = (state === "open" && contenders.get(keyOf(after))) || [];
    const waits = kind === "application" && state === "open" && room === 0;
    return {
      request,
      asked,
      otherFreeSlots,
      rivals: wanting.length > room ? wanting.filter((other) => other !== request) : [],
      waitingPlace: waits ? ++waiting : undefined,
      canBeDecided: !waits || otherFreeSlots.length > 0,
    };
  });
}

/**
 * What was asked for, unless that is bound to fail: someone on the waiting list is offered a slot
 * that is free, and one that comes free next month is given from then.
 */
export function suggestApproval({ request, asked, otherFreeSlots, waitingPlace }: QueuedRequest): {
  slots?: Slots;
  immediate: boolean;
} {
  const elsewhere = otherFreeSlots.find(({ freeNow }) => freeNow > 0) ?? otherFreeSlots[0];
  const slots = (waitingPlace ? elsewhere : asked) ?? asked ?? elsewhere;
  const comesFree = request.state === "open" && slots?.freeNow === 0 && slots.freeNextMonth > 0;
  return { slots, immediate: request.immediate && !comesFree };
}
