import { formatList } from "@/lib/core/format";
import { ALL_COLUMNS, readHeading, type Column } from "./columns";
import { findStampColumn, newestLines } from "./form-answers";
import { isPersonRow, type ColumnMap, type Header } from "./header";
import { MAX_ROSTER_ROWS } from "./limits";
import { tooManyRows, type Sheet, type SheetRow } from "./sheet";

export type Cells = Record<Column, string>;

/** What the organiser changed in a row. */
export interface Mend {
  cells: Partial<Cells>;
  leftOut: boolean;
}

export interface TableRow {
  line: number;
  cells: Cells;
  /** Has text to the right of the last heading, so its cells may have slipped. */
  overflows?: boolean;
  /** The columns that the organiser has typed over. */
  mended?: Column[];
  /** Why the row is not imported. */
  leftOut?: string;
  /** Taken from the row above, as a merged cell leaves it. */
  inheritsTeam?: boolean;
}

export const LEFT_OUT_BY_CHOICE = "You left this row out.";

const DITTO = /^(["“”„〃]|''|-"-|\^|ditto|(same )?as above)$/i;

function dropEarlierAnswers(rows: TableRow[], stamps: Map<number, string | undefined>): void {
  const personOf = ({ cells }: TableRow): string =>
    `${cells.foldingName}\n${cells.passkey}`.toLowerCase();
  const answers = rows.filter(({ leftOut, cells }) => !leftOut && cells.passkey);
  const newest = newestLines(
    answers.map((row) => ({
      line: row.line,
      person: personOf(row),
      stamp: stamps.get(row.line) ?? "",
    })),
  );
  for (const row of answers) {
    const line = newest.get(personOf(row));
    if (line !== row.line) row.leftOut = `Answered again on line ${line}, which is used instead.`;
  }
}

/** The people under a header, with the organiser's mends. */
export function readTable(
  sheet: Sheet,
  { headings, firstRow }: Header,
  columns: ColumnMap,
  mends: Record<number, Mend>,
): { rows: TableRow[]; notes: string[] } {
  const body = sheet.rows.slice(firstRow);
  const stampColumn = findStampColumn(headings, body);
  const isForm = stampColumn !== undefined || /\?/.test(headings[columns.team ?? -1] ?? "");
  // Only there can cells slip: in a workbook, what stands beside the table is a note.
  const isText = sheet.name === "";
  const width = headings.findLastIndex(Boolean) + 1;
  const used = ALL_COLUMNS.flatMap((column) => columns[column] ?? []);
  const repeatsHeader = (row: SheetRow): boolean =>
    width > 0 &&
    !isPersonRow(row) &&
    used.every((index) => {
      const [cell, heading] = [row.cells[index] ?? "", headings[index] ?? ""];
      const column = readHeading(cell)?.column;
      return cell === heading || (column && column === readHeading(heading)?.column);
    });
  const rows: TableRow[] = [];
  const withoutPerson: string[] = [];
  let teamAbove = "";

  for (const row of body) {
    if (repeatsHeader(row)) continue;
    const mend = mends[row.line];
    const cells = Object.fromEntries(
      ALL_COLUMNS.map((column) => [
        column,
        mend?.cells[column] ?? row.cells[columns[column] ?? -1] ?? "",
      ]),
    ) as Cells;
    // In a form, a blank is a question left unanswered.
    const wasMerged = !cells.team && !isForm && !sheet.hasMerges;
    const inheritsTeam = teamAbove !== "" && (wasMerged || DITTO.test(cells.team));
    if (inheritsTeam) cells.team = teamAbove;
    teamAbove = cells.team;
    const { displayName, foldingName, passkey, hardware } = cells;
    if (!displayName && !foldingName && !passkey && !hardware && !isPersonRow(row)) {
      withoutPerson.push(String(row.line));
      continue;
    }
    const mended = mend && (Object.keys(mend.cells) as Column[]);
    const overflows =
      isText &&
      width > 0 &&
      !mended?.length &&
      row.cells.some((cell, index) => cell && index >= headings.length && !used.includes(index));
    rows.push({
      line: row.line,
      cells,
      overflows,
      mended,
      inheritsTeam,
      leftOut: mend?.leftOut ? LEFT_OUT_BY_CHOICE : undefined,
    });
  }
  if (rows.length > MAX_ROSTER_ROWS) throw tooManyRows();
  if (stampColumn !== undefined)
    dropEarlierAnswers(rows, new Map(body.map(({ line, cells }) => [line, cells[stampColumn]])));
  const lines = `${withoutPerson.length > 1 ? "lines" : "line"} ${formatList(withoutPerson)}`;
  return { rows, notes: withoutPerson.length > 0 ? [`Nobody is named on ${lines}.`] : [] };
}
