import { sql } from "drizzle-orm";
import { advanceSequences } from "@/db/migrate";
import { entries, readings } from "@/db/schema/ledger";
import { count } from "@/lib/core/format";
import { DAY_MS, dayOf } from "@/lib/core/time";
import { noteGoodPoll } from "@/lib/ledger/polling/poll";
import { COMMAND_LINE } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { noteDoneElsewhere } from "@/lib/platform/jobs/records";
import { write, type Write } from "@/lib/platform/write";
import { monthOf, shiftMonth } from "@/lib/scoring/calendar";
import { countContents, requireEmptySite } from "@/lib/site/contents";
import { loadMembers } from "@/lib/standings/load-sheet";
import { findResult } from "@/lib/standings/results/results";
import { Catalogue } from "./catalogue";
import { readChanges, writeChanges } from "./changes";
import { unusable } from "./dump-file";
import { isMonthEnd } from "./gains";
import { importMonths } from "./months";
import { compareWithSource } from "./reconcile";
import { loadNewestTotals, newestScoreTime, stageDump, type Row } from "./staging";
import { readResults, readRetired, runningStandings } from "./standings";
import { importUsers } from "./users";
import { backdateTeams, writeAccounts, writeCatalogue } from "./write-catalogue";

export interface ImportReport {
  counts: Record<string, number>;
  scoresCompared: number;
  differences: string[];
  notes: string[];
  passkeysToReenter: string[];
}

export interface ImportOptions {
  dryRun: boolean;
  onProgress(step: string): void;
}

async function importAll(
  w: Write,
  file: string,
  onProgress: ImportOptions["onProgress"],
): Promise<ImportReport> {
  const { tx, now } = w;
  await requireEmptySite(tx);
  onProgress("Reading the dump");
  const tables = await stageDump(tx, file, onProgress);
  const rowsOf = (table: string): Row[] => tables.get(table) ?? [];
  const catalogue = new Catalogue(tables);
  const results = readResults(catalogue, rowsOf("monthly_results"));
  const retiredRows = readRetired(catalogue, rowsOf("retired_user_stats"));
  const changes = readChanges(catalogue, rowsOf("user_changes"), now);
  const newestTotals = await loadNewestTotals(tx);

  // The month that was running when the dump was made, which need not be the present one.
  const lastPoll = Math.max(0, ...[...newestTotals.values()].map((total) => total.at));
  const lastEvent =
    Math.max(
      lastPoll,
      await newestScoreTime(tx),
      ...[...results.values()].map((result) => result.savedAt),
      ...retiredRows.map((row) => row.leftAt ?? 0),
    ) || now.getTime();
  if (lastEvent > now.getTime() + DAY_MS) {
    throw unusable(
      `The dump has data from ${dayOf(new Date(lastEvent))}, which is in the future. Check this machine's clock.`,
    );
  }
  const monthWasClosed = isMonthEnd(lastEvent) && results.has(monthOf(new Date(lastEvent)));
  const runningMonth = shiftMonth(monthOf(new Date(lastEvent)), monthWasClosed ? 1 : 0);
  const pastResults = [...results.values()].filter((result) => result.month < runningMonth);
  const retired = monthWasClosed ? [] : retiredRows;

  const notes = [
    ...(await writeCatalogue(w, catalogue, [...results.values()])),
    ...(await writeAccounts(w, rowsOf("system_users"))),
  ];
  const sources = {
    catalogue,
    runningMonth,
    pastResults,
    retired,
    changes,
    newestTotals,
    baselineRows: rowsOf("user_initial_stats"),
    offsetRows: rowsOf("user_offset_tc_stats"),
  };
  const { spells, currentScores, withoutPasskey } = await importUsers(w, sources, onProgress);
  await backdateTeams(w);
  await writeChanges(w, changes, runningMonth);
  const orphans = rowsOf("user_changes").length - changes.length;
  if (orphans > 0)
    notes.push(`Left out ${count(orphans, "change request")} of users who no longer exist.`);

  onProgress("Reconciling");
  await tx.execute(sql`analyze stints, memberships, participants, identities, monthly_totals`);
  const running = runningStandings(catalogue, runningMonth, lastEvent, [
    ...currentScores,
    ...retired,
  ]);
  const resultCount = await importMonths(w, { catalogue, spells, results, running });
  const comparisons = [];
  for (const source of [...pastResults, running])
    comparisons.push(compareWithSource(await loadMembers(tx, source.month), source));
  const [savedThere, savedHere] = [results.get(runningMonth), await findResult(tx, runningMonth)];
  if (savedThere && savedHere)
    comparisons.push(compareWithSource(savedHere.sheet.members, savedThere));
  else if (savedThere) notes.push(`Left out the result of ${runningMonth}, which has not opened.`);
  if (lastPoll > 0) await noteGoodPoll(tx, new Date(lastPoll));
  await noteDoneElsewhere(
    w,
    "lars",
    shiftMonth(runningMonth, -1),
    "This month keeps the multipliers of folding-stats.",
  );
  await advanceSequences(tx, ["hardware", "teams", "participants", "requests"]);

  const counts = {
    ...(await countContents(tx)),
    accounts: rowsOf("system_users").length,
    "change requests": changes.length,
    "retired entries": retired.length,
    results: resultCount,
    readings: await tx.$count(readings),
    "ledger entries": await tx.$count(entries),
  };
  w.audit({ action: "site.import", subject: "folding-stats", after: counts });
  return {
    counts,
    notes,
    scoresCompared: comparisons.reduce((sum, { compared }) => sum + compared, 0),
    differences: comparisons.flatMap(({ differences }) => differences),
    passkeysToReenter: withoutPasskey,
  };
}

class DryRun extends Error {
  constructor(readonly report: ImportReport) {
    super("Rolled back");
  }
}

/** All or nothing. A dry run does the whole import, then rolls it back. */
export async function importLegacyDump(
  app: App,
  file: string,
  { dryRun, onProgress }: ImportOptions,
): Promise<ImportReport> {
  try {
    const report = await write(app, COMMAND_LINE, async (w) => {
      const outcome = await importAll(w, file, onProgress);
      if (dryRun) throw new DryRun(outcome);
      return outcome;
    });
    await app.db.execute(sql`analyze`);
    return report;
  } catch (error) {
    if (error instanceof DryRun) return error.report;
    throw error;
  }
}
