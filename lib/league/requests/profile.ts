import type { RosterEntry } from "@/lib/league/participants/roster";

const PROFILE_FIELDS = [
  "displayName",
  "foldingName",
  "profileLink",
  "liveStatsLink",
  "categoryKey",
  "captain",
  "team",
  "hardware",
] as const;

/** A participant, frozen in a request. Stored, so add fields but never change them. */
export type Profile = Pick<RosterEntry, (typeof PROFILE_FIELDS)[number]>;

/** Drops whatever else the source holds, such as a passkey. */
export function profileOf(source: Profile): Profile {
  return Object.fromEntries(PROFILE_FIELDS.map((field) => [field, source[field]])) as Profile;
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
