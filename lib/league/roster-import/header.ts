import { formatList } from "@/lib/core/format";
import {
  ALL_COLUMNS,
  columnLetter,
  columnName,
  looseKey,
  readHeading,
  REQUIRED_COLUMNS,
  type Column,
} from "./columns";
import { holdsPasskey, isScientific, shown } from "./passkeys";
import type { SheetRow } from "./sheet";

export const ROWS_BEFORE_HEADER = 30;

/** Where each column is, counted from 0. Null says that the roster has no such column. */
export type ColumnMap = Partial<Record<Column, number | null>>;

export interface Header {
  headings: string[];
  /** The place of the first row under it. */
  firstRow: number;
  /** How many of our columns it names. */
  known: number;
}

export function isPersonRow({ cells }: SheetRow): boolean {
  return cells.some((cell) => holdsPasskey(cell) || isScientific(cell));
}

/** The row with the most known headings, whatever title stands above it. */
export function findHeader(rows: SheetRow[]): Header {
  const top = rows.slice(0, ROWS_BEFORE_HEADER);
  const firstPerson = top.findIndex(isPersonRow);
  const candidates = (firstPerson < 0 ? top : top.slice(0, firstPerson)).map(
    ({ cells }, index) => ({
      headings: cells,
      firstRow: index + 1,
      known: new Set(cells.flatMap((cell) => readHeading(cell)?.column ?? [])).size,
    }),
  );
  const [best] = candidates.toSorted((a, b) => b.known - a.known);
  if (best && best.known >= 2) return best;
  // Headings in another language, or none at all.
  const isWide = ({ cells }: SheetRow): boolean => cells.filter(Boolean).length >= 3;
  const start = Math.max(0, top.findIndex(isWide));
  const header = candidates[start];
  return header ? { ...header, known: 0 } : { headings: [], firstRow: start, known: 0 };
}

/** Microsoft Forms adds the name on the sender's account, which they never gave for a leaderboard. */
function isAccountName(headings: string[], index: number): boolean {
  const lastThree = headings.slice(Math.max(0, index - 2), index + 1);
  return looseKey(lastThree.join("")) === "completiontimeemailname";
}

/** Places each column, and asks about those that the headings and the choices leave open. */
export function mapColumns(
  headings: string[],
  chosen: ColumnMap,
): { columns: ColumnMap; questions: Partial<Record<Column, string>> } {
  const meanings = headings.map((heading, index) =>
    isAccountName(headings, index) ? undefined : readHeading(heading),
  );
  const columns: ColumnMap = {};
  const questions: Partial<Record<Column, string>> = {};
  for (const column of ALL_COLUMNS) {
    const fitting = meanings.flatMap((meaning, index) =>
      meaning?.column === column && !Object.values(chosen).includes(index)
        ? { index, sureness: meaning.sureness }
        : [],
    );
    const surest = Math.max(...fitting.map(({ sureness }) => sureness));
    const rivals = fitting.filter(({ sureness }) => sureness === surest);
    if (chosen[column] === undefined && rivals.length > 1) {
      const names = rivals.map(
        ({ index }) => `“${shown(headings[index] ?? "")}” (${columnLetter(index)})`,
      );
      questions[column] =
        `${formatList(names)} could each be “${columnName(column)}”. Which is it?`;
      continue;
    }
    const place = chosen[column] === undefined ? (rivals[0]?.index ?? null) : chosen[column];
    if (place === null && REQUIRED_COLUMNS.includes(column))
      questions[column] = `Which column holds “${columnName(column)}”?`;
    else columns[column] = place;
  }
  // Anything else that read the passkeys' column could publish them.
  const sharing = ALL_COLUMNS.find(
    (column) =>
      column !== "passkey" && columns[column] != null && columns[column] === columns.passkey,
  );
  if (sharing)
    questions[sharing] =
      `Column ${columnLetter(columns.passkey ?? 0)} holds the passkeys. Which holds “${columnName(sharing)}”?`;
  return { columns, questions };
}
