import { elapsedMs, SECOND_MS, shift } from "@/lib/core/time";
import type { Slot, Snapshot, Unit, UnitId } from "./snapshot";

/** A slot after the site has compared it with the registration. Null: the client did not say. */
export interface CheckedSlot extends Omit<Slot, "foldingName" | "passkeyProof"> {
  nameMatches: boolean | null;
  passkeyMatches: boolean | null;
}

/** What is kept of the newest snapshot. */
export interface RigReport {
  client: Snapshot["client"];
  slots: CheckedSlot[];
  uploads?: Snapshot["uploads"];
  boinc?: Snapshot["boinc"];
}

export function unitLabel({ project, run, clone, gen }: UnitId): string {
  return `P${project} (R${run}, C${clone}, G${gen})`;
}

/** Whether the slot earns points for the participant, as far as we know. */
export function isRegistered(slot: CheckedSlot): boolean {
  return slot.nameMatches !== false && slot.passkeyMatches !== false;
}

export function usesPasskey(slot: CheckedSlot): boolean {
  return isRegistered(slot) && slot.state !== "paused";
}

export function expectedFinish(unit: Unit, seenAt: Date): Date | null {
  return unit.secondsLeft === null ? null : shift(seenAt, unit.secondsLeft * SECOND_MS);
}

export function missesTimeout(unit: Unit, seenAt: Date): boolean {
  return (
    unit.timeoutAt !== null && (expectedFinish(unit, seenAt) ?? seenAt) > new Date(unit.timeoutAt)
  );
}

/** Speed as a multiple of the slowest that would still meet the deadline. */
export function speedMargin(unit: Unit, seenAt: Date): number | null {
  if (!unit.secondsLeft || !unit.deadlineAt) return null;
  return Math.max(0, elapsedMs(seenAt, new Date(unit.deadlineAt)) / (unit.secondsLeft * SECOND_MS));
}
