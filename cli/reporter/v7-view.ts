import type { FinishedUnit, Retry, Unit, UnitId } from "@/lib/rigs/snapshot";
import type { ClientView, LocalSlot } from "./client";
import { amount, fields, instant, list, seconds, text, wholeNumber, type Fields } from "./values";

/** The client's latest reply of each kind. */
export type V7State = Partial<Record<"units" | "slots" | "options", unknown>>;

function idOf({ project, run, clone, gen }: Fields): UnitId {
  return {
    project: wholeNumber(project),
    run: wholeNumber(run),
    clone: wholeNumber(clone),
    gen: wholeNumber(gen),
  };
}

function describeUnit(unit: Fields, folding: boolean): Unit | null {
  // A unit that waits for work has project 0 and no times.
  if (wholeNumber(unit.project) === 0) return null;
  return {
    ...idOf(unit),
    progress: (amount(unit.percentdone, 100) ?? 0) / 100,
    ppd: folding ? amount(unit.ppd) : null,
    credit: folding ? amount(unit.creditestimate) : null,
    secondsLeft: folding ? seconds(unit.eta) : null,
    assignedAt: instant(unit.assigned),
    timeoutAt: instant(unit.timeout),
    deadlineAt: instant(unit.deadline),
  };
}

function retryOf(unit: Fields): Retry | undefined {
  const secondsToNext = seconds(unit.nextattempt);
  // While an attempt is under way, the count may include it.
  const failures = Math.max(0, wholeNumber(unit.attempts) - (secondsToNext ? 0 : 1));
  return failures > 0 || secondsToNext ? { failures, secondsToNext } : undefined;
}

/** v7 also says DOWNLOAD while no server has work for it. */
function isDownloading(unit: Fields): boolean {
  const waitingOn = text(unit.waitingon, 100) ?? "";
  if (unit.state !== "DOWNLOAD")
    return unit.state === "READY" && /^(update )?core$/i.test(waitingOn);
  if (/assignment/i.test(waitingOn)) return false;
  const hasServer = /[1-9a-z]/i.test(text(unit.ws, 100) ?? "");
  return wholeNumber(unit.project) > 0 || (hasServer && !seconds(unit.nextattempt));
}

/** v7 reports no result: a unit just leaves the queue, and its last state is all we know. */
export function finishedV7Units(before: unknown, after: unknown, now: Date): FinishedUnit[] {
  const remaining = new Set(list(after).map((unit) => JSON.stringify(idOf(fields(unit)))));
  return list(before)
    .map(fields)
    .flatMap((unit) => {
      const assignedAt = instant(unit.assigned);
      if (!assignedAt || remaining.has(JSON.stringify(idOf(unit)))) return [];
      const error =
        unit.error === "NO_ERROR" ? null : text(unit.error, 40)?.toLowerCase().replaceAll("_", " ");
      const outcome =
        error ||
        (unit.state === "SEND" || (amount(unit.percentdone) ?? 0) >= 99 ? "returned" : "unknown");
      const credit = outcome === "returned" ? amount(unit.creditestimate) : null;
      return [{ ...idOf(unit), outcome, credit, assignedAt, endedAt: now.toISOString() }];
    });
}

export function viewOfV7(state: V7State): ClientView {
  const queue = list(state.units).map(fields);
  const units = queue.filter((unit) => unit.state !== "SEND");
  const uploads = queue
    .filter((unit) => unit.state === "SEND")
    .map((unit) => ({ ...idOf(unit), retry: retryOf(unit), secondsSinceFinish: null }));
  const listed = list(state.slots)
    .map(fields)
    .filter((slot) => slot.status !== "DISABLED");
  const slots = listed.map((slot): LocalSlot => {
    const own = units.filter((unit) => unit.slot === slot.id);
    const unit = own.find((candidate) => candidate.state === "RUNNING") ?? own[0] ?? {};
    const paused =
      slot.status === "PAUSED" || slot.status === "STOPPING" || unit.state === "PAUSED";
    const slotState = paused ? "paused" : unit.state === "RUNNING" ? "folding" : "waiting";
    const description = text(slot.description, 200) ?? "";
    const isCpu = /^(cpu|smp)/.test(description);
    const options = { ...fields(state.options), ...fields(slot.options) };
    return {
      kind: isCpu ? "cpu" : "gpu",
      device: isCpu ? "CPU" : description.replace(/^gpu(:\d+)*[: ]*/, ""),
      state: slotState,
      ...(slotState === "waiting" && { downloading: isDownloading(unit), retry: retryOf(unit) }),
      foldingName: text(options.user, 100),
      passkey: text(options.passkey, 100) ?? (state.options ? "" : null),
      unit: describeUnit(unit, slotState === "folding"),
    };
  });
  return { client: { version: "7", linkedToAccount: false }, slots, uploads };
}
