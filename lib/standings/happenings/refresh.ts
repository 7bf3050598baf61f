import { isDeepStrictEqual } from "node:util";
import { eq, gt, sql } from "drizzle-orm";
import { happeningMonths, happenings } from "@/db/schema/happenings";
import { loadCalendar } from "@/lib/ledger/opening";
import { SCHEDULER } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { write, type Write } from "@/lib/platform/write";
import { shiftMonth, type Month } from "@/lib/scoring/calendar";
import { startOfDay } from "@/lib/scoring/happenings/happening";
import { tellLeads, type Lead } from "@/lib/scoring/happenings/leads";
import { deriveDays, type Careers } from "./derive-days";
import { deriveJoins } from "./derive-joins";
import { deriveLeads } from "./derive-leads";
import { deriveCorrections, deriveWinners } from "./derive-rulings";
import { loadMonthLedger, type MonthLedger } from "./month-ledger";
import { isBehind, loadPosition, planWork, storeProgress, type Work } from "./progress";
import { saveFindings, type Derived } from "./save";

interface MonthOutcome {
  parts: Derived[];
  kept: { leads?: Lead[]; careers?: Careers };
  nextAt: number;
}

async function deriveMonth(app: App, month: Month, work: Work, now: number): Promise<MonthOutcome> {
  const { db } = app;
  const window = (await loadCalendar(app))(month);
  const outcome: MonthOutcome = { parts: [], kept: {}, nextAt: Infinity };
  let ledger: MonthLedger | undefined;

  if (work.leadsFrom !== undefined) {
    ledger = await loadMonthLedger(db, month);
    const [row] = await db
      .select({ leads: happeningMonths.leads })
      .from(happeningMonths)
      .where(eq(happeningMonths.month, month));
    const known = (row?.leads ?? []) as Lead[];
    const leads = await deriveLeads(db, month, ledger, known, work.leadsFrom, now);
    const { findings, nextAt } = tellLeads(leads, window, now);
    if (!isDeepStrictEqual(leads, known)) outcome.kept.leads = leads;
    outcome.nextAt = nextAt;
    outcome.parts.push({ kinds: ["lead"], findings });
  }
  if (work.days) {
    ledger ??= await loadMonthLedger(db, month);
    const [row] = await db
      .select({ careers: happeningMonths.careers })
      .from(happeningMonths)
      .where(eq(happeningMonths.month, shiftMonth(month, -1)));
    const before = (row?.careers ?? {}) as Careers;
    const until = Math.min(startOfDay(now), window.endsAt.getTime());
    const { findings, careers } = await deriveDays(db, window, ledger, before, until);
    if (until === window.endsAt.getTime()) outcome.kept.careers = careers;
    outcome.parts.push({ kinds: ["overtake", "best", "milestone", "streak"], findings });
  }
  if (work.changes) {
    outcome.parts.push(
      { kinds: ["join", "move", "intake"], findings: await deriveJoins(db, month) },
      { kinds: ["correction", "reset"], findings: await deriveCorrections(db, month) },
    );
  }
  if (work.result)
    outcome.parts.push({ kinds: ["result"], findings: await deriveWinners(db, month) });
  return outcome;
}

/**
 * Brings the oldest month that is behind up to date, and says whether more is left. It reads without
 * the league's lock, and saves nothing if the ledger has moved meanwhile.
 */
export async function refreshHappenings(app: App): Promise<boolean> {
  const now = app.clock().getTime();
  const position = await loadPosition(app.db);
  if (!isBehind(position, now)) return false;
  const planned = await planWork(app.db, position, now);
  const [next, ...later] = Object.entries(planned.todo).sort(([a], [b]) => (a < b ? -1 : 1));
  const outcome = next && (await deriveMonth(app, ...next, now));

  return write(app, SCHEDULER, async ({ tx, now: savedAt }) => {
    if (!isDeepStrictEqual(await loadPosition(tx), position)) return true;
    if (next && outcome) {
      const [month] = next;
      await saveFindings(tx, month, outcome.parts, savedAt);
      if (Object.keys(outcome.kept).length > 0)
        await tx
          .insert(happeningMonths)
          .values({ month, ...outcome.kept })
          .onConflictDoUpdate({ target: happeningMonths.month, set: outcome.kept });
    }
    // What is still in doubt by now was out of the change's reach.
    if (later.length === 0)
      await tx
        .update(happenings)
        .set({ state: "standing" })
        .where(sql`state = 'doubted'`);
    await storeProgress(tx, {
      ...planned,
      nextAt: Math.min(planned.nextAt, outcome?.nextAt ?? Infinity),
      todo: Object.fromEntries(later),
    });
    return later.length > 0;
  });
}

/** Has everything derived afresh, for the one change that ids do not show: a clock set back. */
export async function restartHappenings({ tx, now }: Write): Promise<void> {
  const { progress } = await loadPosition(tx);
  await tx.delete(happenings).where(gt(happenings.knownAt, now));
  await tx.delete(happeningMonths);
  await storeProgress(tx, {
    since: Math.min(progress?.since ?? Infinity, now.getTime()),
    turn: (progress?.turn ?? 0) + 1,
    seen: null,
    nextAt: 0,
    todo: {},
  });
}
