/** Each column's heading in the template, then the other headings that people give it. */
export const COLUMNS = {
  team: ["Team", "Team name", "Sub-team"],
  displayName: [
    "Display name",
    "Name",
    "Participant",
    "Member",
    "Forum name",
    "Team member",
    "Team members",
    "Team member name",
  ],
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
  captain: ["Captain", "Is captain", "Role", "Team role"],
  profileLink: ["Profile link", "Profile", "Profile URL"],
  liveStatsLink: ["Live stats link", "Live stats", "Live stats URL"],
} as const;

export type Column = keyof typeof COLUMNS;

export const ALL_COLUMNS = Object.keys(COLUMNS) as Column[];
export const REQUIRED_COLUMNS: Column[] = ["team", "foldingName", "passkey", "hardware"];

export function columnName(column: Column): string {
  return COLUMNS[column][0];
}

/** As a spreadsheet names it: A, B, … AA. */
export function columnLetter(index: number): string {
  return (
    (index >= 26 ? columnLetter(Math.floor(index / 26) - 1) : "") +
    String.fromCharCode(65 + (index % 26))
  );
}

export const ROSTER_TEMPLATE = `${ALL_COLUMNS.map(columnName).join(",")}\r\n`;

/** Ignores case, spacing and punctuation. */
export function looseKey(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

const BY_HEADING = new Map(
  ALL_COLUMNS.flatMap((column) =>
    COLUMNS[column].map((heading) => [looseKey(heading), column] as const),
  ),
);
/** These give way to a heading that says more. Google Forms calls an e-mail address "Username". */
const VAGUE = ["name", "username", "member", "participant", "role", "teamrole", "slot", "card"];

/** What a longer heading or a form's question is about. The first that fits decides. */
const TOPICS: [RegExp, Column | undefined][] = [
  [/^(are|do|would|will|can) you .*captain/, "captain"],
  [/^(are|do|does|did|have|has|is|would|will|can|i) /, undefined],
  [/^(your |what is your )?e ?mail|team (number|id|no)\b|how (many|much|long)/, undefined],
  [/^(previous|old|former|second|2nd|backup|co|vice) /, undefined],
  [/^(your )?(folding( home)?|f h|fah) team$/, undefined],
  [/pass ?key/, "passkey"],
  [/captain/, "captain"],
  [/live stats/, "liveStatsLink"],
  [/profile/, "profileLink"],
  [/display ?name|screen name|name\b.*\b(show|display|appear|leaderboard)/, "displayName"],
  [/categor|division/, "category"],
  [/team name|name of .*team|(which|what) (sub ?)?team/, "team"],
  [/\b(gpu|graphics|hardware|card)\b(?!.*(driver|memory|vram|ppd))/, "hardware"],
  [/\b(fold\w*|f h|fah|donor)\b.*(name|user|\bid\b)|name\b.*\b(fold|f h\b|fah\b)/, "foldingName"],
  [/discord|reddit|real name|e ?mail/, undefined],
  [/\bteam\b/, "team"],
  [/nickname|call you|^(what is |what s )?your name$/, "displayName"],
];

/** The column that a heading stands for. Of two headings for one column, the surer is taken. */
export function readHeading(heading: string): { column: Column; sureness: number } | undefined {
  const key = looseKey(heading);
  const known = BY_HEADING.get(key);
  if (known) return { column: known, sureness: VAGUE.includes(key) ? 1 : 3 };
  const words = heading
    .slice(0, 300)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
  if (/\b(second|2nd) choice|^team number$/.test(words)) return undefined;
  // What follows the question is advice, and may mention anything.
  const question = heading.split(/[?(]/, 1)[0] ?? "";
  if (question !== heading && readHeading(question)) return readHeading(question);
  const column = TOPICS.find(([topic]) => topic.test(words))?.[1];
  return column && { column, sureness: 2 };
}
