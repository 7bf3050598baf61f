import { count, formatNumber } from "@/lib/core/format";
import { importLegacyDump } from "@/lib/legacy/import/import";
import { existingFile } from "../runtime/files";
import { withSite } from "../runtime/site";

export async function importLegacy(
  file: string,
  { dryRun = false }: { dryRun?: boolean },
): Promise<void> {
  const source = existingFile(file);
  await withSite(async ({ app }) => {
    const report = await importLegacyDump(app, source, {
      dryRun,
      onProgress: (step) => console.error(step),
    });
    console.log();
    for (const [what, number] of Object.entries(report.counts))
      console.log(`${formatNumber(number).padStart(12)}  ${what}`);
    console.log(
      `\nReconciliation: ${count(report.scoresCompared, "score")} compared with the source, ${count(report.differences.length, "difference")}.`,
    );
    for (const line of [...report.differences, ...report.notes]) console.log(`  ${line}`);
    if (report.passkeysToReenter.length > 0) {
      console.log(
        "\nThese passkeys were destroyed in folding-stats. Enter them again under Admin, Participants:",
      );
      for (const name of report.passkeysToReenter) console.log(`  ${name}`);
    }
    console.log(
      dryRun ? "\nDry run: nothing was kept." : "\nImported. The next poll carries on from here.",
    );
  });
}
