import type { RosterEntry } from "@/lib/league/participants/roster";

/** A participant, frozen in a request. Stored, so add fields but never change them. */
export type Profile = Pick<
  RosterEntry,
  | "displayName"
  | "foldingName"
  | "profileLink"
  | "liveStatsLink"
  | "categoryKey"
  | "captain"
  | "team"
  | "hardware"
>;

export function profileOf(source: Profile): Profile {
  const {
    displayName,
    foldingName,
    profileLink,
    liveStatsLink,
    categoryKey,
    captain,
    team,
    hardware,
  } = source;
  return {
    displayName,
    foldingName,
    profileLink,
    liveStatsLink,
    categoryKey,
    captain,
    team,
    hardware,
  };
}

export const FIELD_LABELS = {
  foldingName: "Folding name",
  passkey: "Passkey",
  liveStatsLink: "Live stats link",
  hardwareId: "Hardware",
};

export type RequestField = keyof typeof FIELD_LABELS;

/** What differs between two profiles, of the things that a participant may ask to change. */
export function differingFields(
  before: Profile,
  after: Profile,
  passkeyChanges: boolean,
): RequestField[] {
  const differs: Record<RequestField, boolean> = {
    foldingName: before.foldingName !== after.foldingName,
    passkey: passkeyChanges,
    liveStatsLink: before.liveStatsLink !== after.liveStatsLink,
    hardwareId: before.hardware.id !== after.hardware.id,
  };
  return (Object.keys(differs) as RequestField[]).filter((field) => differs[field]);
}
