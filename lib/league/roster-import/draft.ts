import { deflateRawSync, inflateRawSync } from "node:zlib";
import { Refusal } from "@/lib/core/refusal";
import type { App } from "@/lib/platform/app";
import { ALL_COLUMNS } from "./columns";
import { shownCells } from "./plan";
import { readRoster, type RosterChoices } from "./read";
import { cleanCell } from "./sheet";
import type { Mend, TableRow } from "./table";

/** A roster between two previews. It travels in the form, sealed, since it holds passkeys. */
export interface Draft {
  file: Buffer;
  choices: RosterChoices;
}

type Answers = Record<string, string | undefined>;

export function sealDraft(app: App, { file, choices }: Draft): string {
  return app.vault.seal(JSON.stringify({ file: deflateRawSync(file).toString("base64"), choices }));
}

export function openDraft(app: App, sealed: string): Draft {
  try {
    const { file, choices } = JSON.parse(app.vault.open(sealed));
    return { file: inflateRawSync(Buffer.from(file, "base64")), choices };
  } catch {
    throw new Refusal("INVALID", "This preview is out of date. Choose the file again.");
  }
}

/** The fields of a row that now differ from what the preview put in them. */
function mendOf({ line, cells }: TableRow, answers: Answers, before?: Mend): Mend | undefined {
  // A row that was not on the page has no fields at all.
  if (answers[`row.${line}.team`] === undefined) return before;
  const offered = shownCells(cells);
  const mend = { cells: { ...before?.cells }, leftOut: `row.${line}.leftOut` in answers };
  for (const column of ALL_COLUMNS) {
    const picked = column === "hardware" ? answers[`row.${line}.card`] : undefined;
    const typed = picked || answers[`row.${line}.${column}`];
    if (typed !== undefined && (picked || cleanCell(typed) !== offered[column].trim()))
      mend.cells[column] = cleanCell(typed);
  }
  return mend.leftOut || Object.keys(mend.cells).length > 0 ? mend : undefined;
}

/** The draft with what was answered in its preview, or the very same one if nothing was changed. */
export async function answerDraft(draft: Draft, answers: Answers): Promise<Draft> {
  const { file, choices } = draft;
  const { layout, rows } = await readRoster(file, choices);
  // Columns and lines mean nothing on another sheet.
  if (answers.sheet && answers.sheet !== layout.sheet?.chosen)
    return { file, choices: { sheet: answers.sheet } };

  const changes: RosterChoices = {};
  if (answers.encoding && answers.encoding !== layout.encoding?.chosen)
    changes.encoding = answers.encoding;
  for (const column of ALL_COLUMNS) {
    const answer = answers[`column.${column}`] ?? "";
    const place = /^\d{1,3}$/.test(answer) ? Number(answer) : null;
    if (answer !== "" && place !== layout.columns[column])
      changes.columns = { ...(changes.columns ?? choices.columns), [column]: place };
  }
  for (const row of rows) {
    const before = choices.mends?.[row.line];
    const mend = mendOf(row, answers, before);
    if (JSON.stringify(mend) === JSON.stringify(before)) continue;
    changes.mends ??= { ...choices.mends };
    if (mend) changes.mends[row.line] = mend;
    else delete changes.mends[row.line];
  }
  return Object.keys(changes).length > 0 ? { file, choices: { ...choices, ...changes } } : draft;
}
