import { count } from "@/lib/core/format";
import { verifyLedger } from "@/lib/review/verify";
import { withSite } from "../runtime/site";

export async function verify(): Promise<void> {
  await withSite(async ({ app }) => {
    const problems = await verifyLedger(app);
    for (const problem of problems) console.log(problem);
    if (problems.length > 0) throw new Error(`Found ${count(problems.length, "difference")}.`);
    console.log("Every total, mark and result agrees with the ledger.");
  });
}
