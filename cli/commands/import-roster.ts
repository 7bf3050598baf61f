import { readFileSync, statSync } from "node:fs";
import { count, formatList } from "@/lib/core/format";
import { checkRosterSize, decodeRoster } from "@/lib/league/roster-import/decode";
import { requestRosterImport } from "@/lib/league/roster-import/job";
import { planRoster } from "@/lib/league/roster-import/plan";
import { COMMAND_LINE } from "@/lib/platform/actor";
import { waitForJob } from "@/lib/site/scheduler/direct";
import { existingFile } from "../runtime/files";
import { withSite } from "../runtime/site";

export async function importRoster(file: string, { dryRun }: { dryRun?: boolean }): Promise<void> {
  const source = existingFile(file);
  checkRosterSize(statSync(source).size);
  const { text, notes } = decodeRoster(readFileSync(source));
  await withSite(async ({ app }) => {
    const { preview, newcomers } = await planRoster(app, app.db, text);
    for (const note of [...notes, ...preview.notes]) console.error(note);
    for (const {
      line,
      status,
      errors,
      displayName,
      foldingName,
      team,
      category,
      hardware,
      captain,
    } of preview.rows) {
      if (status === "error") console.error(`Line ${line}: ${errors.join(" ")}`);
      else
        console.log(
          `${status === "new" ? "Add" : "Already there:"} ${displayName} (${foldingName}), ${team}, ${category}, ${hardware}${captain ? ", captain" : ""}`,
        );
    }
    const failed = preview.rows.filter((row) => row.status === "error").length;
    if (failed > 0)
      throw new Error(`Nothing was imported, because of the ${count(failed, "row")} listed above.`);
    if (preview.newTeams.length > 0) console.log(`New teams: ${formatList(preview.newTeams)}`);
    if (dryRun)
      return console.log(
        `Dry run: ${count(newcomers.length, "participant")} would be added, once Folding@home confirms their passkeys.`,
      );

    console.log("Checking passkeys with Folding@home…");
    const { status, summary } = await waitForJob(
      app,
      await requestRosterImport(app, COMMAND_LINE, text),
    );
    if (status) throw new Error(summary);
    console.log(summary);
  });
}
