import type { FinishedUnit, Retry, Unit, UnitId, Upload } from "@/lib/rigs/snapshot";
import type { ClientView, LocalSlot } from "./client";
import { amount, fields, instant, list, seconds, text, wholeNumber, type Fields } from "./values";

const BONUS_FACTOR = 0.75;

function idOf(unit: Fields): UnitId {
  const { run, clone, gen } = fields(unit.wu);
  return {
    project: wholeNumber(fields(unit.assignment).project),
    run: wholeNumber(run),
    clone: wholeNumber(clone),
    gen: wholeNumber(gen),
  };
}

/** Base credit with the quick-return bonus, which ends at the timeout. */
function creditIfReturnedAt(assignment: Fields, returnedAt: number): number | null {
  const base = amount(assignment.credit, 1e9);
  const elapsed = (returnedAt - Date.parse(instant(assignment.time) ?? "")) / 1000;
  if (base === null || !(elapsed >= 1) || elapsed > (amount(assignment.timeout) ?? 0)) return base;
  return Math.round(
    base *
      Math.max(1, Math.sqrt((BONUS_FACTOR * (amount(assignment.deadline, 1e8) ?? 0)) / elapsed)),
  );
}

/** v8.3 has only `progress`, which is that of a transfer unless the unit is running. */
function progressOf(unit: Fields): number {
  return amount(unit.wu_progress ?? (unit.state === "RUN" ? unit.progress : 0), 1) ?? 0;
}

function describeUnit(unit: Fields, folding: boolean, now: Date): Unit | null {
  if (!unit.assignment || !unit.wu) return null;
  const assignment = fields(unit.assignment);
  const after = (span: unknown): string | null =>
    amount(span, 1e8) ? instant(assignment.time, Number(span)) : null;
  // A paused unit keeps its last PPD and ETA, which no longer mean anything.
  const secondsLeft = folding ? seconds(unit.eta) : null;
  return {
    ...idOf(unit),
    progress: progressOf(unit),
    ppd: folding ? amount(unit.ppd) : null,
    credit:
      secondsLeft === null
        ? null
        : creditIfReturnedAt(assignment, now.getTime() + secondsLeft * 1000),
    secondsLeft,
    assignedAt: instant(assignment.time),
    timeoutAt: after(assignment.timeout),
    deadlineAt: after(assignment.deadline),
  };
}

/** Null unless both are times, and in this order. */
function secondsBetween(from: unknown, to: unknown): number | null {
  return amount((Date.parse(instant(to) ?? "") - Date.parse(instant(from) ?? "")) / 1000, 1e8);
}

/** Of a unit or a group. `wait` stays behind after it has passed. */
function retryOf({ retries, wait }: Fields, now: Date): Retry | undefined {
  const failures = wholeNumber(retries);
  const secondsToNext = secondsBetween(now.toISOString(), wait);
  return failures > 0 || secondsToNext ? { failures, secondsToNext } : undefined;
}

function uploadsOf(state: Fields, now: Date): Upload[] {
  return list(state.units)
    .map(fields)
    .filter((unit) => unit.state === "UPLOAD" && !unit.result)
    .map((unit) => ({
      ...idOf(unit),
      retry: retryOf(unit, now),
      secondsSinceFinish: secondsBetween(unit.end_time, now.toISOString()),
    }));
}

export function finishedV8Unit(unit: Fields, now: Date): FinishedUnit | undefined {
  const outcome = text(unit.result, 40);
  const assignedAt = instant(fields(unit.assignment).time);
  if (!outcome || !assignedAt) return undefined;
  const endedAt = instant(unit.end_time) ?? now.toISOString();
  const credit =
    outcome === "credited"
      ? creditIfReturnedAt(fields(unit.assignment), Date.parse(endedAt))
      : null;
  return { ...idOf(unit), outcome, credit, assignedAt, endedAt };
}

export function viewOfV8(state: Fields, now: Date): ClientView {
  const info = fields(state.info);
  const config = fields(state.config);
  const identity = {
    foldingName: text(config.user, 100),
    passkey: text(config.passkey, 100) ?? "",
  };
  const gpuInfo = (id: unknown): unknown => fields(info.gpus)[text(id, 100) ?? ""];
  const gpuName = (id: unknown): string => text(fields(gpuInfo(id)).description, 200) ?? "GPU";
  // A group keeps a card enabled after it was removed, moved to another slot or lost its driver.
  const canFold = (id: unknown): boolean =>
    Boolean(gpuInfo(id)) && fields(gpuInfo(id)).supported !== false;
  const groupConfig = (name: unknown): Fields =>
    fields(fields(fields(state.groups)[text(name, 200) ?? ""]).config);

  // A unit that is uploading shares its device with the next one.
  const units = list(state.units)
    .map(fields)
    .filter((unit) => !["UPLOAD", "DUMP", "DONE"].includes(text(unit.state, 20) ?? ""));
  const slots = units.flatMap((unit): LocalSlot[] => {
    const paused = Boolean(unit.pause_reason || unit.paused || groupConfig(unit.group).paused);
    const slotState = paused ? "paused" : unit.state === "RUN" ? "folding" : "waiting";
    const common = {
      ...identity,
      state: slotState,
      ...(slotState === "waiting" && {
        downloading: unit.state === "DOWNLOAD" || unit.state === "CORE",
        retry: retryOf(unit, now),
      }),
      unit: describeUnit(unit, slotState === "folding", now),
    } as const;
    const gpus = list(unit.gpus);
    if (gpus.length === 0)
      return [{ ...common, kind: "cpu", device: `CPU (${wholeNumber(unit.cpus)} threads)` }];
    return gpus
      .filter((id) => slotState !== "waiting" || canFold(id))
      .map((id, index) => ({
        ...common,
        kind: "gpu",
        device: gpuName(id),
        unit: index === 0 ? common.unit : null,
      }));
  });

  const busy = new Set(units.flatMap((unit) => list(unit.gpus)));
  for (const name of Object.keys(fields(state.groups))) {
    const group = groupConfig(name);
    const idle = {
      ...identity,
      state: group.paused ? "paused" : "waiting",
      retry: group.paused ? undefined : retryOf(fields(fields(state.groups)[name]), now),
      unit: null,
    } as const;
    const gpus = Object.entries(fields(group.gpus)).filter(
      ([id, gpu]) => fields(gpu).enabled && canFold(id) && !busy.has(id),
    );
    slots.push(...gpus.map(([id]): LocalSlot => ({ ...idle, kind: "gpu", device: gpuName(id) })));
    if (slots.length === 0 && wholeNumber(group.cpus) > 0)
      slots.push({ ...idle, kind: "cpu", device: "CPU" });
  }
  return {
    client: { version: text(info.version, 40) ?? "8", linkedToAccount: Boolean(info.account) },
    slots,
    uploads: uploadsOf(state, now),
  };
}
