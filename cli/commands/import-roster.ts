import { readFileSync, statSync } from "node:fs";
import { count, formatList } from "@/lib/core/format";
import { ALL_COLUMNS, columnName, looseKey } from "@/lib/league/roster-import/columns";
import type { ColumnMap } from "@/lib/league/roster-import/header";
import { requestRosterImport } from "@/lib/league/roster-import/job";
import { describeProblems, planRoster, type PreviewRow } from "@/lib/league/roster-import/plan";
import { readRoster, type RosterLayout } from "@/lib/league/roster-import/read";
import { checkRosterSize } from "@/lib/league/roster-import/sheet";
import type { Mend, TableRow } from "@/lib/league/roster-import/table";
import { COMMAND_LINE } from "@/lib/platform/actor";
import { waitForJob } from "@/lib/site/scheduler/direct";
import { existingFile } from "../runtime/files";
import { withSite } from "../runtime/site";

export interface RosterOptions {
  dryRun?: boolean;
  sheet?: string;
  encoding?: string;
  column?: string[];
  skip?: string;
}

const LEADS = {
  new: "Add",
  present: "Already there:",
  differs: "Differs:",
  "left out": "Left out:",
};

function listColumns({ fileColumns }: RosterLayout): string[] {
  return fileColumns.map(({ letter, heading, sample }) => `  ${letter}: ${heading || sample}`);
}

function readColumnFlags(flags: string[], layout: RosterLayout): ColumnMap {
  return Object.fromEntries(
    flags.map((flag) => {
      const [what = "", where = ""] = flag.split(/=(.*)/).map(looseKey);
      const column = ALL_COLUMNS.find((known) => looseKey(columnName(known)) === what);
      if (!column)
        throw new Error(
          `--column is written like "Passkey=D". The columns are ${formatList(ALL_COLUMNS.map(columnName))}.`,
        );
      const place = (["letter", "heading"] as const)
        .map((part) =>
          layout.fileColumns.findIndex((own) => where && looseKey(own[part]) === where),
        )
        .find((index) => index >= 0);
      if (place === undefined && where !== "none")
        throw new Error(
          [
            `The file has no such column for “${columnName(column)}”. It has:`,
            ...listColumns(layout),
          ].join("\n"),
        );
      return [column, place ?? null];
    }),
  );
}

function readSkipFlag(flag: string): Record<number, Mend> {
  if (!/^[\d, ]*$/.test(flag)) throw new Error("--skip takes line numbers, such as 4,7.");
  const lines = flag.match(/\d+/g) ?? [];
  return Object.fromEntries(lines.map((line) => [Number(line), { cells: {}, leftOut: true }]));
}

/** Each question with the flags that would answer it. */
function describeQuestions(layout: RosterLayout): string {
  const { questions, encoding, sheet, fileColumns } = layout;
  const lines = questions.flatMap(({ about, text }) => {
    if (about === "encoding")
      return [
        text,
        ...(encoding?.options ?? []).map(
          ({ name, sample }) => `  --encoding ${name.padEnd(13)} ${sample}`,
        ),
      ];
    if (about === "sheet")
      return [
        text,
        ...(sheet?.options ?? []).map(
          ({ name, hidden }) => `  --sheet "${name}"${hidden ? " (hidden)" : ""}`,
        ),
      ];
    return `${text} Answer with --column "${columnName(about)}=LETTER".`;
  });
  const columns = fileColumns.length > 0 ? ["The file has:", ...listColumns(layout)] : [];
  return ["Nothing was imported.", ...lines, ...columns].join("\n");
}

async function readFile(file: string, options: RosterOptions): Promise<TableRow[]> {
  const source = existingFile(file);
  checkRosterSize(statSync(source).size);
  const bytes = readFileSync(source);
  const { sheet, encoding, column = [], skip = "" } = options;
  const choices = { sheet, encoding, mends: readSkipFlag(skip) };
  let { layout, rows } = await readRoster(bytes, choices);
  if (column.length > 0 && layout.fileColumns.length > 0) {
    const columns = readColumnFlags(column, layout);
    ({ layout, rows } = await readRoster(bytes, { ...choices, columns }));
  }
  if (layout.questions.length > 0) throw new Error(describeQuestions(layout));
  for (const note of layout.notes) console.error(note);
  return rows;
}

function printRow(row: PreviewRow): void {
  const { line, status, displayName, foldingName, team, category, hardware, captain } = row;
  if (status === "error") return console.error(`Line ${line}: ${describeProblems(row)}`);
  const facts = [team, category, hardware, captain && "captain"].filter(Boolean).join(", ");
  console.log(`${LEADS[status]} ${displayName} (${foldingName}), ${facts}`);
  for (const remark of row.remarks) console.log(`  ${remark}`);
}

export async function importRoster(file: string, options: RosterOptions): Promise<void> {
  const rows = await readFile(file, options);
  await withSite(async ({ app }) => {
    const { preview, newcomers } = await planRoster(app, app.db, rows);
    preview.rows.forEach(printRow);
    const failed = preview.rows.filter((row) => row.status === "error");
    if (failed.length > 0)
      throw new Error(
        `Nothing was imported, because of the ${count(failed.length, "row")} listed above. Mend the file, giving a card's full name where it is in doubt, or leave rows out with --skip.`,
      );
    if (preview.newTeams.length > 0) console.log(`New teams: ${formatList(preview.newTeams)}`);
    if (options.dryRun)
      return console.log(
        `Dry run: ${count(newcomers.length, "participant")} would be added, once Folding@home confirms their passkeys.`,
      );

    console.log("Checking passkeys with Folding@home…");
    const { status, summary } = await waitForJob(
      app,
      await requestRosterImport(app, COMMAND_LINE, rows),
    );
    if (status) throw new Error(summary);
    console.log(summary);
  });
}
