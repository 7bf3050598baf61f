import { groupBy } from "@/lib/core/collections";
import { count } from "@/lib/core/format";
import { found, isRefusal, Refusal } from "@/lib/core/refusal";
import { changeLeague } from "@/lib/league/labels";
import { readStartingTotals } from "@/lib/league/participants/credentials";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { inBatches } from "@/lib/platform/jobs/batches";
import { readJobInput, requestJobRun } from "@/lib/platform/jobs/records";
import type { Job, JobDefinition } from "@/lib/platform/jobs/types";
import type { Patience, StartingReply } from "@/lib/sources/types";
import { addNewcomers } from "./apply";
import { describeProblems, planRoster, type RosterPreview } from "./plan";
import { readRoster } from "./read";
import type { TableRow } from "./table";

type FirstReading = { line: number; totals: StartingReply } | { line: number; problem: string };

const PROBLEMS_LISTED = 20;

function refuseAll(problems: { line: number; problem: string }[]): void {
  if (problems.length === 0) return;
  const listed = problems
    .slice(0, PROBLEMS_LISTED)
    .map(({ line, problem }) => `Line ${line}: ${problem}`);
  throw new Refusal(
    "INVALID",
    [`Nothing was imported, because of ${count(problems.length, "row")}.`, ...listed].join("\n"),
  );
}

function refuseErrors({ rows }: RosterPreview): void {
  refuseAll(
    rows
      .filter((row) => row.status === "error")
      .map((row) => ({ line: row.line, problem: describeProblems(row) })),
  );
}

async function readFirst(app: App, rows: TableRow[], patience: Patience): Promise<FirstReading[]> {
  return Promise.all(
    rows.map(async ({ line, cells }) => {
      try {
        return { line, totals: await readStartingTotals(app, cells, patience) };
      } catch (error) {
        if (!isRefusal(error)) throw error;
        return { line, problem: error.message };
      }
    }),
  );
}

/** A roster's text, read with no choices made. */
async function rowsOfText(text: string): Promise<TableRow[]> {
  const { layout, rows } = await readRoster(Buffer.from(text));
  const [question] = layout.questions;
  if (question) throw new Refusal("INVALID", question.text);
  return rows;
}

async function readRows(app: App, job: Job): Promise<TableRow[]> {
  const input = await readJobInput(app, job);
  // An import that an earlier release left waiting holds the roster's text.
  return input.startsWith('[{"line":') ? (JSON.parse(input) as TableRow[]) : rowsOfText(input);
}

/** A job, because checking every passkey at the permitted rate takes longer than a form may. */
export async function requestRosterImport(app: App, actor: Actor, rows: TableRow[]): Promise<Job> {
  if (rows.length === 0) throw new Refusal("INVALID", "Nobody is named in this roster.");
  refuseErrors((await planRoster(app, app.db, rows)).preview);
  return requestJobRun(app, actor, "roster", JSON.stringify(rows));
}

export const rosterJob: JobDefinition = {
  label: "Roster import",
  due: async () => [],
  async run(context) {
    const { app, job, actor, steps } = context;
    const lines = await steps.run("plan", async () => {
      const { newcomers } = await planRoster(app, app.db, await readRows(app, job));
      return newcomers.map((person) => person.line);
    });
    // Parsed by the first batch that runs here: a step's result may not hold passkeys.
    let rows: Map<number, TableRow[]> | undefined;
    const batches = await inBatches(context, lines, async (batch, patience) => {
      rows ??= groupBy(await readRows(app, job), (row) => row.line);
      return readFirst(
        app,
        batch.flatMap((line) => rows?.get(line) ?? []),
        patience,
      );
    });
    await steps.run("apply", async () => {
      const firstReadings = batches.flat();
      refuseAll(firstReadings.filter((reading) => "problem" in reading));
      const totalsByLine = new Map(
        firstReadings
          .filter((reading) => "totals" in reading)
          .map(({ line, totals }) => [line, totals]),
      );
      const roster = await readRows(app, job);
      await changeLeague(app, actor, async (w) => {
        const { preview, newcomers } = await planRoster(app, w.tx, roster);
        refuseErrors(preview);
        const people = newcomers.map((person) => ({
          ...person,
          totals: found(totalsByLine.get(person.line), "reading"),
        }));
        await addNewcomers(w, preview.newTeams, people);
      });
    });
    return { summary: `Added ${count(lines.length, "participant")}.` };
  },
  retry: { attempts: 1, afterMs: 0 },
};
