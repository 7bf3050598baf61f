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
  displayName: "Display name",
  teamId: "Team",
  categoryKey: "Category",
};

export type RequestField = keyof typeof FIELD_LABELS;

export function valuesOf(profile: Profile, passkey?: string): Record<RequestField, unknown> {
  return { ...profile, passkey, hardwareId: profile.hardware.id, teamId: profile.team.id };
}

/** What differs between two profiles, of the things that a request of the kind "change" holds. */
export function differingFields(
  before: Profile,
  after: Profile,
  passkeyChanges: boolean,
): RequestField[] {
  const [was, wanted] = [valuesOf(before), valuesOf(after)];
  return (["foldingName", "passkey", "liveStatsLink", "hardwareId"] as const).filter((field) =>
    field === "passkey" ? passkeyChanges : was[field] !== wanted[field],
  );
}
