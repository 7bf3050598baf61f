import type { RosterEntry } from "@/lib/league/participants/roster";

// The form for a change says what it showed, so that a page left open asks for nothing old back.

export function shownFields({
  hardware,
  foldingName,
  liveStatsLink,
}: RosterEntry): Record<string, string> {
  return {
    "shown.hardwareId": String(hardware.id),
    "shown.foldingName": foldingName,
    "shown.liveStatsLink": liveStatsLink ?? "",
  };
}

export function onlyChanged(input: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(input).filter(([name, value]) => value.trim() !== input[`shown.${name}`]),
  );
}
