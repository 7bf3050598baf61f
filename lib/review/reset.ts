import { eq } from "drizzle-orm";
import { monthlyTotals } from "@/db/schema/ledger";
import { listRoster } from "@/lib/league/participants/roster";
import { appendEntries } from "@/lib/ledger/entries";
import { restartStint } from "@/lib/ledger/stints";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { monthName, monthOf } from "@/lib/scoring/calendar";
import { isZeroScore, subtractScore, sumScores, ZERO_SCORE } from "@/lib/scoring/score";

/** Restarts the running month from zero with cancelling entries, so history stays. Poll first. */
export async function resetStandings(app: App, actor: Actor): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async (w) => {
    const month = monthOf(w.now);
    const totals = await w.tx.select().from(monthlyTotals).where(eq(monthlyTotals.month, month));
    await appendEntries(
      w,
      totals
        .filter((total) => !isZeroScore(total))
        .map((total) => ({
          ...subtractScore(ZERO_SCORE, total),
          stintId: total.stintId,
          at: w.now,
          recordedAt: w.now,
          cause: "reset",
        })),
    );
    // New stints, so that rounding starts again from zero too.
    for (const { stintId, hardware } of await listRoster(w.tx))
      await restartStint(w, stintId, hardware.multiplier);
    w.audit({
      action: "standings.reset",
      subject: monthName(month),
      before: sumScores(totals),
      after: ZERO_SCORE,
    });
  });
}
