import { CsvError, parse } from "csv-parse/sync";
import { Refusal } from "@/lib/core/refusal";
import { findHeader, ROWS_BEFORE_HEADER } from "./header";
import { MAX_ROSTER_COLUMNS, MAX_ROSTER_ROWS } from "./limits";
import { holdsPasskey } from "./passkeys";
import { cleanCell, tooManyRows, type Sheet, type SheetRow } from "./sheet";

const DELIMITERS = [",", ";", "\t", "|"];
/** Enough to find the header in. */
const START_LENGTH = 50_000;
/** Left over when the cells were copied from a chat or a Markdown table. */
const DECORATION = /^(```\w*|:?-{3,}:?|sep=.?)?$/;

/** Stops at a quotation mark that is never closed, and says so. */
function split(
  text: string,
  delimiter: string,
  maxRecords?: number,
): { rows: SheetRow[]; isCutOff: boolean } {
  const rows: SheetRow[] = [];
  let isCutOff = false;
  function take(record: string[], line: number): null {
    // A stray quotation mark that a later one closes swallows the rows between them.
    isCutOff ||= record.some((cell) => cell.trim().includes("\n") && holdsPasskey(cell));
    const cells = record.slice(0, MAX_ROSTER_COLUMNS).map(cleanCell);
    if (isCutOff || cells.every((cell) => DECORATION.test(cell))) return null;
    if (rows.push({ line, cells }) > MAX_ROSTER_ROWS + ROWS_BEFORE_HEADER) throw tooManyRows();
    return null;
  }
  try {
    parse(text, {
      delimiter,
      to: maxRecords,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      skip_empty_lines: true,
      on_record: (record: string[], { lines }) => take(record, lines),
    });
  } catch (error) {
    // The library's own message quotes the cell, which may be a passkey.
    if (!(error instanceof CsvError)) throw error;
    isCutOff = true;
  }
  return { rows, isCutOff };
}

/** Reads CSV or TSV with the separator that gives the most known headings, or else the most cells. */
export function readDelimited(given: string): Sheet {
  // A spreadsheet can end in a million rows of bare separators, which are slow to parse.
  const text = given
    .split(/\r?\r\n|\r|\n/)
    .map((line) => (/[^,;\s]/.test(line) ? line : ""))
    .join("\n");
  const candidates = DELIMITERS.map((delimiter) => {
    const { rows } = split(text.slice(0, START_LENGTH), delimiter, 2 * ROWS_BEFORE_HEADER);
    const cells = rows.reduce((sum, row) => sum + row.cells.length, 0);
    return { delimiter, known: findHeader(rows).known, cells };
  });
  const [best] = candidates.sort((a, b) => b.known - a.known || b.cells - a.cells);
  const { rows, isCutOff } = split(text, best?.delimiter ?? ",");
  if (isCutOff)
    throw new Refusal(
      "INVALID",
      `A quotation mark ${rows.length > 0 ? `after line ${rows.at(-1)?.line}` : "on the first line"} is never closed. Remove it and try again.`,
    );
  return { name: "", hidden: false, hasMerges: false, rows };
}

/** A spreadsheet that expects another separator opens a CSV file with each line in one cell. */
export function splitSingleColumn(sheet: Sheet): Sheet {
  if (sheet.rows.some(({ cells }) => cells.slice(1).some(Boolean))) return sheet;
  if (!sheet.rows.some(({ cells: [text = ""] }) => holdsPasskey(text) && /[,;]/.test(text)))
    return sheet;
  const { rows } = readDelimited(sheet.rows.map(({ cells }) => cells[0]).join("\n"));
  const lineOf = ({ line }: SheetRow): number => sheet.rows[line - 1]?.line ?? line;
  return { ...sheet, rows: rows.map((row) => ({ ...row, line: lineOf(row) })) };
}
