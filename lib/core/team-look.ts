/**
 * In the order in which teams get them. Each carries white letters at 4.5:1, and stands out at 3:1
 * on both the light and the dark page, so one value serves pages, badges and previews.
 */
export const TEAM_COLOURS = {
  blue: "#2563eb",
  orange: "#c2410c",
  green: "#15803d",
  purple: "#9333ea",
  pink: "#db2777",
  teal: "#0e7490",
  gold: "#a16207",
  grey: "#64748b",
  red: "#dc2626",
  indigo: "#6461ea",
  olive: "#4d7c0f",
  brown: "#8d6148",
} as const;
export type TeamColour = keyof typeof TEAM_COLOURS;
export const COLOUR_NAMES = Object.keys(TEAM_COLOURS) as TeamColour[];

// prettier-ignore
export const EMBLEM_NAMES = [
  "anchor", "atom", "bird", "cat", "crown", "dna", "dog", "fish", "flame", "gem", "ghost", "leaf",
  "lightning", "moon", "mountain", "paw", "rabbit", "rocket", "shield", "snowflake", "star", "sun",
  "swords", "turtle",
] as const;
export type EmblemName = (typeof EMBLEM_NAMES)[number];

/** A tile in the team's colour, with its picture or else its letters. */
export interface TeamLook {
  /** Such as "#2563eb". */
  colour: string;
  emblem: EmblemName | null;
  letters: string;
}

/** Only what the font of link previews can draw; any other name gets a picture. */
const DRAWABLE_WORD = /[\p{Script=Latin}\p{Script=Cyrillic}\d]+/gu;

function lettersOf(words: string[]): string {
  const telling = words.filter((word) => word !== "the" && word !== "team");
  const [first = "", ...rest] = telling.length > 0 ? telling : words;
  const last = rest.at(-1);
  // "Team 12" and "Team 13" differ in their last digit alone.
  const number = [first, ...rest].findLast((word) => /^\d{1,3}$/.test(word));
  return number ?? (last ? `${first[0]}${last[0]}` : first.slice(0, 2)).toUpperCase().slice(0, 2);
}

/** What the organiser chose, and for the rest what follows from the team's name and number. */
export function lookOf(team: {
  id: number;
  name: string;
  colour?: string | null;
  emblem?: string | null;
}): TeamLook {
  const words: string[] = team.name.normalize("NFC").toLowerCase().match(DRAWABLE_WORD) ?? [];
  const inTurn = <T>(choices: readonly T[]): T => choices[(team.id - 1) % choices.length] as T;
  const colour =
    COLOUR_NAMES.find((name) => name === team.colour) ??
    COLOUR_NAMES.find((name) => words.includes(name)) ??
    inTurn(COLOUR_NAMES);
  const letters = lettersOf(words);
  const emblem =
    EMBLEM_NAMES.find((name) => name === team.emblem) ?? (letters ? null : inTurn(EMBLEM_NAMES));
  return { colour: TEAM_COLOURS[colour], emblem, letters };
}
