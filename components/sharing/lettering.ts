import { truncate } from "@/lib/core/format";
import type { Subject } from "@/lib/standings/history/gains";

/** What the renderer's one font has. For anything else it would fetch fonts from the internet. */
const IN_FONT =
  /[\x20-\x7e\xa1-\xac\xae-\u0113\u0116-\u012b\u012e-\u0137\u0139-\u013e\u0141-\u0148\u0150-\u017e\u0400-\u045f\u1ea0-\u1ef9–—‘’“”…]/u;
const LETTER = /[\p{L}\p{N}]/u;

/** The character, or else its plain form, if the font has either. */
function formInFont(character: string): string | undefined {
  return [character, character.normalize("NFKD")[0] ?? ""].find((form) => IN_FONT.test(form));
}

export function drawable(words: string, maxLength = 100): string {
  const characters = [...words.normalize("NFC")].map(
    (character) => formInFont(character) ?? (LETTER.test(character) ? "?" : ""),
  );
  return truncate(characters.join("").replace(/ +/g, " ").trim(), maxLength) || "?";
}

/** False if it would come out as little but question marks. */
export function isLegible(words: string): boolean {
  const letters = [...words.normalize("NFC")].filter((character) => LETTER.test(character));
  if (letters.length === 0) return drawable(words) !== "?";
  return letters.filter(formInFont).length * 2 > letters.length;
}

/** The name, or for one in a script that the font lacks, such as "Team #12". */
export function legibleName({ kind, id, name }: Subject & { name: string }): string {
  return isLegible(name) ? drawable(name) : `${kind === "team" ? "Team" : "Participant"} #${id}`;
}

/** Widths in ems, a little over those of common sans-serif fonts. */
const WIDTHS: [RegExp, number][] = [
  [/^[ ijlI.,:;'!|·()ftr]/, 0.34],
  [/^[MWmw@%ЖШЩЮМФжшщю…—]/, 0.98],
  [/^[\p{Lu}&#]/u, 0.72],
  [/^[\x20-\u052f\u1e00-\u1fff]/, 0.6],
  [/\p{Extended_Pictographic}|\p{Regional_Indicator}/u, 1.3],
];
const graphemes = new Intl.Segmenter();

function widthOf(grapheme: string): number {
  return WIDTHS.find(([kind]) => kind.test(grapheme))?.[1] ?? 1;
}

export interface Fitted {
  text: string;
  size: number;
}

/** Shrinks a line to a width in pixels, and past the smallest size cuts it. By estimate. */
export function fit(text: string, width: number, largest: number, smallest = largest): Fitted {
  const parts = Array.from(graphemes.segment(text), ({ segment }) => segment);
  let ems = parts.reduce((sum, part) => sum + widthOf(part), 0);
  const size = Math.min(largest, Math.floor(width / ems));
  if (size >= smallest) return { text, size };
  while (parts.length > 1 && (ems + 1) * smallest > width) ems -= widthOf(parts.pop() ?? "");
  return { text: `${parts.join("").trimEnd()}…`, size: smallest };
}
