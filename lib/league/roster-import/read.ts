import { formatList } from "@/lib/core/format";
import { Refusal } from "@/lib/core/refusal";
import { columnLetter, type Column } from "./columns";
import type { EncodingChoice } from "./decode";
import { splitSingleColumn } from "./delimited";
import { findHeader, isPersonRow, mapColumns, type ColumnMap } from "./header";
import { openFile } from "./open-file";
import { holdsPasskey, shown } from "./passkeys";
import type { Sheet } from "./sheet";
import { readTable, type Mend, type TableRow } from "./table";

/** What the organiser has said about a file. */
export interface RosterChoices {
  encoding?: string;
  sheet?: string;
  columns?: ColumnMap;
  /** By line. */
  mends?: Record<number, Mend>;
}

export interface RosterQuestion {
  about: "encoding" | "sheet" | Column;
  text: string;
}

/** How a file was understood. Holds no passkey. */
export interface RosterLayout {
  /** While there are any, no row is read. */
  questions: RosterQuestion[];
  encoding?: EncodingChoice;
  sheet?: { chosen: string; options: { name: string; hidden: boolean }[] };
  fileColumns: { letter: string; heading: string; sample: string }[];
  columns: ColumnMap;
  notes: string[];
}

/** The sheet that was asked for, or the only visible one with people on it. */
function pickSheet(sheets: Sheet[], wanted?: string): Sheet | undefined {
  if (wanted) return sheets.find(({ name }) => shown(name).toLowerCase() === wanted.toLowerCase());
  const visible = sheets.filter(({ hidden }) => !hidden);
  const rosters = visible.filter(
    ({ rows }) => rows.some(isPersonRow) || (rows.length > 1 && findHeader(rows).known >= 4),
  );
  if (rosters.length === 1) return rosters[0];
  return sheets.length === 1 ? visible[0] : undefined;
}

/** Reads a roster of any format, or says what must be settled first. */
export async function readRoster(
  bytes: Buffer,
  choices: RosterChoices = {},
): Promise<{ layout: RosterLayout; rows: TableRow[] }> {
  const { sheets: all, encoding } = await openFile(bytes, choices.encoding);
  const sheets = all.filter(({ rows }) => rows.length > 0);
  if (sheets.length === 0)
    throw new Refusal("INVALID", "The roster is empty. Choose a file, or paste its cells.");
  const picked = pickSheet(sheets, choices.sheet);
  const sheet = picked && splitSingleColumn(picked);
  const layout: RosterLayout = { questions: [], encoding, fileColumns: [], columns: {}, notes: [] };
  const ask = (
    about: RosterQuestion["about"],
    text: string,
  ): { layout: RosterLayout; rows: [] } => ({
    layout: { ...layout, questions: [{ about, text }] },
    rows: [],
  });
  if (encoding?.chosen === "")
    return ask("encoding", "This file does not say which alphabet it uses. Which reads right?");
  if (encoding && !choices.encoding)
    layout.notes.push("The file is not Unicode, and was read as Western (Windows-1252).");
  if (sheets.length > 1 || !sheet) {
    const options = sheets.map(({ name, hidden }) => ({ name: shown(name), hidden }));
    layout.sheet = { chosen: shown(sheet?.name ?? ""), options };
  }
  if (!sheet) return ask("sheet", "Which sheet holds the roster?");
  if (layout.sheet) layout.notes.push(`Only the sheet “${layout.sheet.chosen}” was read.`);

  const header = findHeader(sheet.rows);
  const body = sheet.rows.slice(header.firstRow);
  if (body.length === 0 && !layout.sheet)
    throw new Refusal("INVALID", "The roster has a header but no rows. Add a row for each person.");
  const { columns, questions } = mapColumns(header.headings, choices.columns ?? {});
  const width = body.reduce(
    (most, row) => Math.max(most, row.cells.length),
    header.headings.length,
  );
  layout.columns = columns;
  layout.fileColumns = Array.from({ length: width }, (_, index) => {
    const sample = body.find(({ cells }) => cells[index])?.cells[index] ?? "";
    return {
      letter: columnLetter(index),
      heading: shown(header.headings[index] ?? ""),
      sample: index === columns.passkey ? "(hidden)" : shown(sample).slice(0, 40),
    };
  });
  layout.questions = Object.entries(questions).map(([about, text]) => ({
    about: about as Column,
    text,
  }));
  if (layout.questions.length > 0) return { layout, rows: [] };

  const { rows, notes } = readTable(sheet, header, columns, choices.mends ?? {});
  const unused = layout.fileColumns
    .filter(({ sample }, index) => sample && !Object.values(columns).includes(index))
    .map(({ letter, heading }) => (heading ? `“${heading}”` : `column ${letter}`));
  if (unused.length > 0) layout.notes.push(`Not used: ${formatList(unused)}.`);
  const secondList = layout.fileColumns.find(
    (_, index) =>
      !Object.values(columns).includes(index) &&
      body.some(({ cells }) => cells[index] && holdsPasskey(cells[index])),
  );
  if (secondList)
    layout.notes.push(
      `Column ${secondList.letter} seems to hold passkeys too. If it is part of a second list, import that afterwards.`,
    );
  layout.notes.push(...notes);
  return { layout, rows };
}
