/** Each column's heading in the template, then the other headings that people give it. */
export const COLUMNS = {
  team: ["Team", "Team name", "Sub-team"],
  displayName: ["Display name", "Name", "Participant", "Member", "Forum name"],
  foldingName: [
    "Folding name",
    "Folding user name",
    "Folding user",
    "User name",
    "F@H name",
    "FAH name",
    "Donor name",
    "Donor",
  ],
  passkey: ["Passkey", "Folding passkey"],
  category: ["Category", "Slot"],
  hardware: ["Hardware", "Hardware name", "GPU", "Card"],
  captain: ["Captain", "Is captain", "Role"],
  profileLink: ["Profile link", "Profile", "Profile URL"],
  liveStatsLink: ["Live stats link", "Live stats", "Live stats URL"],
} as const;

export type Column = keyof typeof COLUMNS;

export const REQUIRED_COLUMNS: Column[] = [
  "team",
  "foldingName",
  "passkey",
  "category",
  "hardware",
];

export const ROSTER_TEMPLATE = `${Object.values(COLUMNS)
  .map(([heading]) => heading)
  .join(",")}\r\n`;

/** Ignores case, spacing and punctuation. */
export function looseKey(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

const BY_HEADING = new Map(
  (Object.keys(COLUMNS) as Column[]).flatMap((column) =>
    COLUMNS[column].map((heading) => [looseKey(heading), column] as const),
  ),
);

export function columnFor(heading: string): Column | undefined {
  return BY_HEADING.get(looseKey(heading));
}
