import { formatNumber } from "@/lib/core/format";
import { Refusal } from "@/lib/core/refusal";
import { MAX_ROSTER_BYTES, MAX_ROSTER_ROWS } from "./limits";

export interface SheetRow {
  line: number;
  cells: string[];
}

/** The rows that hold anything, from a file of any format. */
export interface Sheet {
  /** Empty for a text file. */
  name: string;
  hidden: boolean;
  /** Cells that were merged downwards have been filled in, so a blank one is truly blank. */
  hasMerges: boolean;
  rows: SheetRow[];
}

/** Longer than any value that we use. */
const MAX_CELL_LENGTH = 2000;

/** Undoes what spreadsheets add: odd spaces, and the ="…" or ' that marks a cell as text. */
export function cleanCell(cell: string): string {
  return cell
    .slice(0, MAX_CELL_LENGTH)
    .replace(/[\u200B\u200E\u200F\u00AD\uFEFF\x1A]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^="(.*)"$/, "$1")
    .replace(/^'(?=\w{32}$)/, "")
    .normalize("NFC");
}

export function checkRosterSize(bytes: number): void {
  if (bytes > MAX_ROSTER_BYTES)
    throw new Refusal("TOO_LARGE", "The file can be at most 5 MB. Save just its cells as CSV.");
}

export function tooManyRows(): Refusal {
  return new Refusal(
    "TOO_LARGE",
    `The file can have at most ${formatNumber(MAX_ROSTER_ROWS)} rows. Import it in parts.`,
  );
}
