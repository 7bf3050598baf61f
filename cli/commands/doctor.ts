import { count } from "@/lib/core/format";
import { diagnose } from "@/lib/site/doctor/diagnose";
import { withSite } from "../runtime/site";

export async function doctor(): Promise<void> {
  await withSite(
    async ({ app, migrations }) => {
      const findings = await diagnose(app, migrations);
      for (const { verdict, topic, message } of findings)
        console.log(`${verdict.padEnd(8)}${topic.padEnd(14)}${message}`);
      const problems = findings.filter((finding) => finding.verdict === "problem");
      if (problems.length > 0) throw new Error(`Found ${count(problems.length, "problem")}.`);
    },
    { migrate: false },
  );
}
