import { eq, isNotNull, or, sql } from "drizzle-orm";
import { identities, stints } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import { monthlyTotals } from "@/db/schema/totals";
import { listRoster } from "@/lib/league/participants/roster";
import { appendEntries, directEntry } from "@/lib/ledger/entries";
import { openMonths } from "@/lib/ledger/opening";
import { restartStint, termsOf } from "@/lib/ledger/stints";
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
        .map((total) =>
          directEntry("reset", total.stintId, w.now, subtractScore(ZERO_SCORE, total)),
        ),
    );
    await openMonths(w);
    await w.tx
      .update(months)
      .set({ resetThroughStintId: sql`(select max(id) from ${stints})` })
      .where(eq(months.month, month));

    // New stints, so that rounding starts again from zero too.
    const unread = await w.tx
      .select({ id: identities.id })
      .from(identities)
      .where(or(isNotNull(identities.failingSince), isNotNull(identities.belowMarkSince)));
    for (const { stintId, identityId, hardware } of await listRoster(w.tx))
      await restartStint(w, stintId, {
        ...termsOf(hardware),
        afterBlindReset: unread.some(({ id }) => id === identityId),
      });
    w.audit({
      action: "standings.reset",
      subject: monthName(month),
      before: sumScores(totals),
      after: ZERO_SCORE,
    });
  });
}
