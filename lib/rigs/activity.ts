import { elapsedMs } from "@/lib/core/time";
import { boincState } from "./boinc/activity";
import { OFFLINE_AFTER_MS, UPLOAD_PATIENCE_MS } from "./limits";
import type { RigReport } from "./report";
import type { Slot, Upload } from "./snapshot";

export const STATE_NAMES = {
  folding: "Folding",
  running: "Running",
  stuck: "Upload stuck",
  downloading: "Downloading",
  uploading: "Uploading",
  waiting: "Waiting for work",
  paused: "Paused",
  offline: "Offline",
};
export type RigState = keyof typeof STATE_NAMES;

const STATES = Object.keys(STATE_NAMES) as RigState[];

/** Folding@home folds, and BOINC runs. */
export function isAtWork(state: RigState): boolean {
  return state === "folding" || state === "running";
}

/** At work first, offline last. */
export function byState(a: { state: RigState }, b: { state: RigState }): number {
  return STATES.indexOf(a.state) - STATES.indexOf(b.state);
}

/** The stored report, or null if the rig is offline. */
export function currentReport(
  rig: { report: object | null; lastSeenAt: Date | null },
  now: Date,
): RigReport | null {
  const report = rig.report as RigReport | null;
  const isFresh = rig.lastSeenAt && elapsedMs(rig.lastSeenAt, now) <= OFFLINE_AFTER_MS;
  return isFresh && report?.client ? report : null;
}

export function slotState({ state, downloading }: Pick<Slot, "state" | "downloading">): RigState {
  return state === "waiting" && downloading ? "downloading" : state;
}

/** A client can also hang in its first attempt, without ever counting a failure. */
export function isStuck({ retry, secondsSinceFinish }: Upload, failures = 1): boolean {
  return (
    (retry?.failures ?? 0) >= failures || (secondsSinceFinish ?? 0) * 1000 >= UPLOAD_PATIENCE_MS
  );
}

export function rigState(report: RigReport | null): RigState {
  if (!report) return "offline";
  if (report.boinc) return boincState(report.boinc);
  const { slots, uploads = [] } = report;
  if (slots.length > 0 && slots.every((slot) => slot.state === "paused")) return "paused";
  const present = [
    ...slots.map(slotState),
    ...uploads.map((upload) => (isStuck(upload) ? "stuck" : "uploading")),
  ];
  return STATES.find((state) => present.includes(state)) ?? "paused";
}
