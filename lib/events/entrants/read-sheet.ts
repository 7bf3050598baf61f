import { Refusal } from "@/lib/core/refusal";
import { columnLetter, looseKey, readHeading } from "@/lib/league/roster-import/columns";
import type { EncodingChoice } from "@/lib/league/roster-import/decode";
import { findStampColumn, newestLines } from "@/lib/league/roster-import/form-answers";
import { ROWS_BEFORE_HEADER } from "@/lib/league/roster-import/header";
import { openFile } from "@/lib/league/roster-import/open-file";
import { shown } from "@/lib/league/roster-import/passkeys";
import type { SheetRow } from "@/lib/league/roster-import/sheet";

export const SHEET_COLUMNS = ["name", "group", "contact"] as const;
export type SheetColumn = (typeof SHEET_COLUMNS)[number];

/** What the organiser has said about a file. A column is its place from 0, or "none". */
export type SheetChoices = Partial<Record<SheetColumn | "encoding" | "sheet", string>>;

/** How a sign-up sheet was understood. */
export interface SheetLayout {
  /** While there is one, no row is read. */
  question?: string;
  encoding?: EncodingChoice;
  sheet: string;
  sheets: string[];
  /** What to call each of the file's columns. */
  headings: string[];
  columns: Record<SheetColumn, number | null>;
}

export type SheetSignUp = Record<SheetColumn, string> & { line: number };

const OF_BOINC = /\b(boinc|project)\b.*(name|\bid\b)|^user ?id$/i;
const VERDICT = /valid|verif|check|status/i;

/** How sure a heading is to stand for that column, from 0. */
const SURENESS: Record<SheetColumn, (heading: string) => number> = {
  name(heading) {
    const meaning = readHeading(heading);
    if (OF_BOINC.test(heading) || meaning?.column === "foldingName")
      return 1 + (meaning?.sureness ?? 3);
    return meaning?.column === "displayName" || /^(entrant|nick(name)?)s?$/.test(looseKey(heading))
      ? 1
      : 0;
  },
  group: (heading) =>
    /group|time ?zone|region|section|division/i.test(heading)
      ? 2
      : Number(readHeading(heading)?.column === "team"),
  contact: (heading) =>
    /contact|e-?mail/i.test(heading) ? 2 : Number(/discord|forum|profile/i.test(heading)),
};

/** A column such as "Team validation" holds the organiser's checks, not what it names. */
function surenessOf(column: SheetColumn, heading: string): number {
  return VERDICT.test(heading) ? 0 : SURENESS[column](heading);
}

/** Null if no heading fits, or two fit alike. */
function placeOf(
  column: SheetColumn,
  headings: string[],
  taken: (number | null)[] = [],
): number | null {
  const scores = headings.map((heading, place) =>
    taken.includes(place) ? 0 : surenessOf(column, heading),
  );
  const best = Math.max(0, ...scores);
  return best > 0 && (column !== "name" || scores.indexOf(best) === scores.lastIndexOf(best))
    ? scores.indexOf(best)
    : null;
}

/** Its place among the rows, or -1. A title may stand above it. */
function findHeadings(rows: SheetRow[]): number {
  const top = rows.slice(0, ROWS_BEFORE_HEADER);
  const width = Math.max(...top.map(({ cells }) => cells.filter(Boolean).length));
  // In a bare list, a name further down can look like a heading.
  return (width === 1 ? top.slice(0, 1) : top).findIndex(
    ({ cells }) =>
      cells.filter(Boolean).length >= Math.min(2, width) &&
      cells.some((cell) => surenessOf("name", cell) > 0),
  );
}

/** With the roster's reader, so any format and encoding that it knows. Of two answers, the newer stands. */
export async function readSignUpSheet(
  bytes: Buffer,
  choices: SheetChoices,
): Promise<{ layout: SheetLayout; rows: SheetSignUp[] }> {
  const { sheets: all, encoding } = await openFile(bytes, choices.encoding);
  const sheets = all.filter(({ rows }) => rows.length > 0);
  const sheet =
    sheets.find(({ name }) => name === choices.sheet) ??
    sheets.find(({ hidden, rows }) => !hidden && findHeadings(rows) >= 0) ??
    sheets[0];
  if (!sheet)
    throw new Refusal("INVALID", "The sheet is empty. Choose a file, or paste its cells.");
  const headingsAt = findHeadings(sheet.rows);
  const headings = sheet.rows[headingsAt]?.cells ?? [];
  const body = sheet.rows.slice(headingsAt + 1);
  const width = body.reduce((most, { cells }) => Math.max(most, cells.length), headings.length);
  const filled = Array.from({ length: width }, (_, place) => place).filter((place) =>
    body.some(({ cells }) => cells[place]),
  );

  const columns: SheetLayout["columns"] = { name: null, group: null, contact: null };
  for (const column of SHEET_COLUMNS) {
    const chosen = choices[column];
    const guessed =
      column === "name" && filled.length === 1
        ? (filled[0] ?? null)
        : placeOf(column, headings, Object.values(columns));
    columns[column] = chosen ? (/^\d{1,3}$/.test(chosen) ? Number(chosen) : null) : guessed;
  }
  const layout: SheetLayout = {
    encoding,
    columns,
    sheet: sheet.name,
    sheets: sheets.map(({ name }) => name),
    headings: Array.from(
      { length: width },
      (_, place) =>
        `${columnLetter(place)}: ${shown(headings[place] || (body[0]?.cells[place] ?? "")).slice(0, 50)}`,
    ),
  };
  if (encoding?.chosen === "")
    layout.question = "This file does not say which alphabet it uses. Which reads right?";
  else if (columns.name === null) layout.question = "Which column holds the names?";
  if (layout.question) return { layout, rows: [] };

  const stampColumn = findStampColumn(headings, body) ?? -1;
  const rows = body.flatMap(({ line, cells }) => {
    const [name = "", group = "", contact = ""] = SHEET_COLUMNS.map(
      (column) => cells[columns[column] ?? -1],
    );
    return name && name !== headings[columns.name ?? -1]
      ? { line, name, group, contact, stamp: cells[stampColumn] ?? "" }
      : [];
  });
  const newest = newestLines(rows.map(({ line, name, stamp }) => ({ line, stamp, person: name })));
  return { layout, rows: rows.filter(({ line, name }) => newest.get(name) === line) };
}
