import { count } from "@/lib/core/format";
import { diagnose } from "@/lib/site/doctor/diagnose";
import { loadSettings, lossOf, withSite } from "../runtime/site";

export async function doctor(): Promise<void> {
  const { remarks } = loadSettings();
  await withSite(
    async (site) => {
      const findings = await diagnose(site.app, site.migrations, {
        remarks,
        loss: await lossOf(site),
      });
      for (const { verdict, topic, message } of findings)
        console.log(`${verdict.padEnd(8)}${topic.padEnd(14)}${message}`);
      const problems = findings.filter((finding) => finding.verdict === "problem");
      if (problems.length > 0) throw new Error(`Found ${count(problems.length, "problem")}.`);
    },
    { migrate: false },
  );
}
