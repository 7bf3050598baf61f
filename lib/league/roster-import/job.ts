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
import { planRoster, type RosterPreview } from "./plan";
import { readTable, type TableRow } from "./table";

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
      .map((row) => ({ line: row.line, problem: row.errors.join(" ") })),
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

/** A job, because checking every passkey at the permitted rate takes longer than a form may. */
export async function requestRosterImport(app: App, actor: Actor, text: string): Promise<Job> {
  refuseErrors((await planRoster(app, app.db, text)).preview);
  return requestJobRun(app, actor, "roster", text);
}

export const rosterJob: JobDefinition = {
  label: "Roster import",
  due: async () => [],
  async run(context) {
    const { app, job, actor, steps } = context;
    const lines = await steps.run("plan", async () => {
      const { newcomers } = await planRoster(app, app.db, await readJobInput(app, job));
      return newcomers.map((person) => person.line);
    });
    // Parsed by the first batch that runs here: a step's result may not hold passkeys.
    let rows: Map<number, TableRow[]> | undefined;
    const batches = await inBatches(context, lines, async (batch, patience) => {
      rows ??= groupBy(readTable(await readJobInput(app, job)).rows, (row) => row.line);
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
      const text = await readJobInput(app, job);
      await changeLeague(app, actor, async (w) => {
        const { preview, newcomers } = await planRoster(app, w.tx, text);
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
