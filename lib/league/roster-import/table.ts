import { CsvError, parse, type Options } from "csv-parse/sync";
import { formatList, formatNumber } from "@/lib/core/format";
import { Refusal } from "@/lib/core/refusal";
import { columnFor, COLUMNS, REQUIRED_COLUMNS, type Column } from "./columns";
import { MAX_ROSTER_ROWS } from "./limits";

export interface TableRow {
  line: number;
  cells: Record<Column, string>;
  /** Has text to the right of the last heading, so its cells may have slipped. */
  overflows: boolean;
}

export interface RosterTable {
  rows: TableRow[];
  ignoredHeadings: string[];
}

const DELIMITERS = [",", ";", "\t", "|"];
/** Left over when the cells were copied from a chat. */
const CODE_FENCE = "```";
const LINES_BEFORE_HEADER = 30;
const LENIENT: Options = { relax_column_count: true, relax_quotes: true, ltrim: true };

interface Header {
  index: number;
  delimiter: string;
  headings: string[];
  known: number;
}

function splitLine(line: string, delimiter: string): string[] {
  try {
    return parse(line, { ...LENIENT, delimiter })[0] ?? [];
  } catch {
    return [];
  }
}

/** The line and separator that give the most known headings, whatever title stands above. */
function findHeader(lines: string[]): Header {
  const candidates = lines.slice(0, LINES_BEFORE_HEADER).flatMap((line, index) =>
    DELIMITERS.map((delimiter) => {
      const headings = splitLine(line.slice(0, 10_000), delimiter).map((heading) => heading.trim());
      return {
        index,
        delimiter,
        headings,
        known: new Set(headings.flatMap((heading) => columnFor(heading) ?? [])).size,
      };
    }),
  );
  const header = candidates.reduce((best, candidate) =>
    candidate.known > best.known ? candidate : best,
  );
  const columns = header.headings.map(columnFor);
  const missing = REQUIRED_COLUMNS.filter(
    (column) => header.known < 2 || !columns.includes(column),
  );
  if (missing.length > 0) {
    const where =
      header.known < 2
        ? "No header row was found. It needs"
        : `The header on line ${header.index + 1} lacks`;
    throw new Refusal(
      "INVALID",
      `${where} ${formatList(missing.map((column) => `“${COLUMNS[column][0]}”`))}, separated by commas, semicolons or tabs.`,
    );
  }
  const twice = columns.find((column, index) => column && columns.indexOf(column) !== index);
  if (twice) {
    const rivals = header.headings
      .filter((heading) => columnFor(heading) === twice)
      .map((heading) => `“${heading}”`);
    throw new Refusal(
      "INVALID",
      `${formatList(rivals)} both mean “${COLUMNS[twice][0]}”. Remove or rename one.`,
    );
  }
  return header;
}

/** Undoes what spreadsheets add: odd spaces, and the ="…" or ' that marks a cell as text. */
function cleanCell(cell: string): string {
  return cell
    .replace(/[\u200B\uFEFF\x1A]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^="(.*)"$/, "$1")
    .replace(/^'(?=\w{32}$)/, "")
    .normalize("NFC");
}

export function readTable(text: string): RosterTable {
  if (text.trim() === "") throw new Refusal("INVALID", "The roster is empty.");
  const lines = text.split(/\r*\n|\r/);
  const { index, delimiter, headings } = findHeader(lines);
  const columns = headings.map(columnFor);
  const rows: TableRow[] = [];

  const take = (record: string[], line: number): null => {
    const values = record.map(cleanCell);
    const isRepeatedHeader = columns.every(
      (column, position) => !column || columnFor(values[position] ?? "") === column,
    );
    if (values.every((value) => value === "" || value === CODE_FENCE) || isRepeatedHeader)
      return null;
    if (rows.length === MAX_ROSTER_ROWS)
      throw new Refusal(
        "TOO_LARGE",
        `A roster can have at most ${formatNumber(MAX_ROSTER_ROWS)} rows.`,
      );
    const cells = Object.fromEntries(
      (Object.keys(COLUMNS) as Column[]).map((column) => [
        column,
        values[columns.indexOf(column)] ?? "",
      ]),
    );
    rows.push({
      line,
      cells: cells as TableRow["cells"],
      overflows: values.slice(headings.length).some(Boolean),
    });
    return null;
  };
  try {
    const body = lines.slice(index + 1).join("\n");
    parse(body, {
      ...LENIENT,
      delimiter,
      skip_empty_lines: true,
      on_record: (record: string[], { lines }) => take(record, index + 1 + lines),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The library's own message quotes the cell, which may be a passkey.
    throw new Refusal(
      "INVALID",
      `A quotation mark after line ${rows.at(-1)?.line ?? index + 1} is never closed.`,
    );
  }
  if (rows.length === 0) throw new Refusal("INVALID", "The roster has a header but no rows.");
  return {
    rows,
    ignoredHeadings: headings.filter((heading) => heading !== "" && !columnFor(heading)),
  };
}
