import { and, eq, isNull, lt, type SQLWrapper } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { months } from "@/db/schema/months";
import { Refusal } from "@/lib/core/refusal";
import { DAY_MS, shift } from "@/lib/core/time";
import { openMonths } from "@/lib/ledger/opening";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write, type Write } from "@/lib/platform/write";
import { monthEnd, monthName, monthOf, type Month } from "@/lib/scoring/calendar";
import { isZeroScore } from "@/lib/scoring/score";
import { loadSheet } from "@/lib/standings/load-sheet";
import { rankSheet } from "@/lib/standings/standings";
import { awaitedBy, whatIsMissing } from "./awaited";
import { storeResult } from "./results";

const PROVISIONAL_MS = DAY_MS;

export function closeDeadline(month: Month): Date {
  return shift(monthEnd(month), PROVISIONAL_MS);
}

export function unclosedBefore(
  db: Queryable,
  month: Month,
): SQLWrapper & PromiseLike<{ month: Month }[]> {
  return db
    .select({ month: months.month })
    .from(months)
    .where(and(isNull(months.closedAt), lt(months.month, month)))
    .orderBy(months.month);
}

/** Months that have ended but not closed, oldest first. */
export async function provisionalMonths(db: Queryable, now: Date): Promise<Month[]> {
  const rows = await unclosedBefore(db, monthOf(now));
  return rows.map((row) => row.month);
}

export async function isReadyToClose(db: Queryable, month: Month, now: Date): Promise<boolean> {
  return now >= closeDeadline(month) || (await awaitedBy(db, month)).length === 0;
}

/** Stores the result, unless the month is closed already or nobody took part. */
export async function closeMonth(w: Write, month: Month): Promise<string> {
  const { tx, now } = w;
  await openMonths(w);
  if (!(await provisionalMonths(tx, now)).includes(month))
    return `${monthName(month)} is not waiting to be closed.`;
  const sheet = await loadSheet(tx, month);
  await tx.update(months).set({ closedAt: now, labels: null }).where(eq(months.month, month));
  if (sheet.members.length === 0) return `${monthName(month)} had no participants.`;
  const notes = await whatIsMissing(tx, month);
  await storeResult(w, { month, kind: "close", notes, sheet });
  return [`Closed ${monthName(month)}.`, ...notes].join(" ");
}

export async function closeMonthNow(app: App, actor: Actor, month: Month): Promise<string> {
  requireAdmin(actor);
  return write(app, actor, (w) => closeMonth(w, month));
}

/** Stores the running month as it stands. Its close will be a later revision. */
export async function saveStandings(app: App, actor: Actor): Promise<Month> {
  requireAdmin(actor);
  return write(app, actor, async (w) => {
    const month = monthOf(w.now);
    const calendar = await openMonths(w);
    const sheet = await loadSheet(w.tx, month);
    if (isZeroScore(rankSheet(sheet).totals))
      throw new Refusal("CONFLICT", "Nobody has scored yet, so there is nothing to save.");
    if (w.now < calendar(month).opensAt)
      throw new Refusal("CONFLICT", `${monthName(month)} has not opened yet.`);
    await storeResult(w, {
      month,
      kind: "saved",
      notes: ["Saved while the month was running."],
      sheet,
    });
    return month;
  });
}
