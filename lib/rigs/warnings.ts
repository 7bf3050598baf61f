import { formatList } from "@/lib/core/format";
import type { Hardware } from "@/lib/league/hardware/queries";
import { isStuck, type RigState } from "./activity";
import type { Boinc } from "./boinc/snapshot";
import { boincWarnings } from "./boinc/warnings";
import { isClearlyAnotherGpu } from "./gpu-match";
import { isRegistered, missesTimeout, unitLabel, usesPasskey, type CheckedSlot } from "./report";
import type { Upload } from "./snapshot";

export interface RigWarning {
  code:
    | "name"
    | "passkey"
    | "gpu"
    | "devices"
    | "paused"
    | "offline"
    | "timeout"
    | "deadline"
    | "upload"
    | "failures";
  message: string;
}

/** What only a participant of the league has. */
export interface Registration {
  hardware: Hardware;
  /** Slots at work on the passkey, over all of the participant's rigs. */
  devicesOnPasskey: number;
}

export interface RigFacts {
  state: RigState;
  /** Empty while offline. */
  slots: CheckedSlot[];
  uploads: Upload[];
  lastSeenAt: Date | null;
  linkedToAccount: boolean;
  boinc: Boinc | undefined;
  registration: Registration | undefined;
  /** Newest first. */
  recentOutcomes: string[];
}

const FAILURES_TO_WARN = 2;
/** One or two failed tries are everyday trouble at a server. */
const FAILED_UPLOADS_TO_WARN = 3;
const OUTCOMES_CONSIDERED = 3;
const HARMLESS_OUTCOMES = ["credited", "returned", "unknown"];

function identityWarnings({ slots, linkedToAccount }: RigFacts): RigWarning[] {
  // Slots under other names are fine, as long as one that is in use has the registered one.
  const inUse = slots.some((slot) => slot.state !== "paused")
    ? slots.filter((slot) => slot.state !== "paused")
    : slots;
  if (inUse.length === 0 || inUse.some(isRegistered)) return [];
  const cause = linkedToAccount
    ? " It is linked to an account, which resets it to the account's values: unlink it."
    : "";
  const warn = (code: "name" | "passkey"): RigWarning => ({
    code,
    message: `The client folds under another ${code} than the registered one, so its points do not count.${cause}`,
  });
  return [
    ...(inUse.some((slot) => slot.nameMatches === false) ? [warn("name")] : []),
    ...(inUse.some((slot) => slot.passkeyMatches === false) ? [warn("passkey")] : []),
  ];
}

function deviceWarnings(
  slots: CheckedSlot[],
  { hardware, devicesOnPasskey }: Registration,
): RigWarning[] {
  const warnings: RigWarning[] = [];
  const working = slots.filter(usesPasskey);
  const others = working.filter((slot) =>
    slot.kind === "gpu"
      ? hardware.type === "CPU" || isClearlyAnotherGpu(slot.device, hardware)
      : hardware.type === "GPU" && working.length === 1,
  );
  if (others.length > 0) {
    const devices = formatList(others.map((slot) => slot.device));
    warnings.push({
      code: "gpu",
      message: `The passkey is in use on ${devices}, but the registered hardware is ${hardware.displayName}.`,
    });
  }
  if (devicesOnPasskey > 1 && working.length > 0) {
    warnings.push({
      code: "devices",
      message: `${devicesOnPasskey} devices fold with this passkey. Only one may.`,
    });
  }
  return warnings;
}

export function rigWarnings(facts: RigFacts): RigWarning[] {
  const { state, lastSeenAt, boinc, registration } = facts;
  if (!lastSeenAt) return [];
  if (state === "offline")
    return [
      {
        code: "offline",
        message: "The rig is offline: its reporter or its client is not running.",
      },
    ];
  if (boinc) return boincWarnings(boinc, lastSeenAt);
  const warnings = identityWarnings(facts);
  if (state === "paused") warnings.push({ code: "paused", message: "Folding is paused." });
  if (registration) warnings.push(...deviceWarnings(facts.slots, registration));
  for (const { unit } of facts.slots) {
    if (unit && missesTimeout(unit, lastSeenAt)) {
      warnings.push({
        code: "timeout",
        message: `${unitLabel(unit)} will miss its timeout, and with it the bonus.`,
      });
    }
  }
  const unsent = facts.uploads.filter((upload) => isStuck(upload, FAILED_UPLOADS_TO_WARN));
  if (unsent.length > 0) {
    warnings.push({
      code: "upload",
      message: `${formatList(unsent.map(unitLabel), 3)} cannot be uploaded. Keep the client running, and check its connection and firewall.`,
    });
  }
  const failures = facts.recentOutcomes
    .slice(0, OUTCOMES_CONSIDERED)
    .filter((outcome) => !HARMLESS_OUTCOMES.includes(outcome));
  if (failures.length >= FAILURES_TO_WARN) {
    warnings.push({
      code: "failures",
      message: `${failures.length} of the last WUs failed. Check clocks, drivers and temperatures.`,
    });
  }
  return warnings;
}
