import { and, eq, gte, inArray, isNull, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { stints } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import { memberships, participants } from "@/db/schema/roster";
import { monthlyTotals } from "@/db/schema/totals";
import { only } from "@/lib/core/collections";
import { isRefusal, Refusal } from "@/lib/core/refusal";
import { checkPlacement } from "@/lib/league/participants/placement";
import { lastTransfer, type Departure, type Transfer } from "@/lib/league/participants/transfers";
import { findTeamEver } from "@/lib/league/teams/queries";
import { lastCancelledInLedger } from "@/lib/ledger/resets";
import type { Stint } from "@/lib/ledger/stints";
import type { App } from "@/lib/platform/app";
import { effectsOf, sheetSource, type Effect } from "@/lib/review/effects";
import { monthOf } from "@/lib/scoring/calendar";
import { subtractScore, ZERO_SCORE } from "@/lib/scoring/score";

/** One person's way back. */
export interface Return {
  departure: Departure;
  displayName: string;
  /** The stint that the transfer ended, its stay, and the stints since. */
  ended: Stint;
  home: typeof memberships.$inferSelect;
  since: Stint[];
}

export interface UndoPreview {
  transfer: Transfer;
  /** Who would be back where. */
  returns: { displayName: string; teamName: string }[];
  effects: Effect[];
  /** Why it cannot be undone as things stand. */
  obstacle?: string;
}

export async function loadReturn(db: Queryable, departure: Departure): Promise<Return> {
  const rows = await db
    .select({ stint: stints, home: memberships, displayName: participants.displayName })
    .from(stints)
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .innerJoin(participants, eq(participants.id, memberships.participantId))
    .where(
      and(
        eq(participants.id, departure.participantId),
        gte(stints.id, departure.stintId),
        isNull(stints.undoneAt),
      ),
    )
    .orderBy(stints.id);
  const { stint: ended, home, displayName } = only(rows);
  return { departure, displayName, ended, home, since: rows.slice(1).map(({ stint }) => stint) };
}

export async function checkReturns(
  db: Queryable,
  transfer: Transfer,
  returns: Return[],
  now: Date,
): Promise<void> {
  const [opened] = await db
    .select({ reset: months.resetThroughStintId })
    .from(months)
    .where(eq(months.month, monthOf(now)));
  const { reset } =
    opened ??
    only(
      await db.execute<{ reset: number | null }>(
        sql`select ${lastCancelledInLedger(monthOf(now))} as reset`,
      ),
    );
  const vacating = transfer.departures.map(({ participantId }) => participantId);
  for (const { departure, displayName, ended, home, since } of returns) {
    if ((await lastTransfer(db, departure.participantId, now))?.id !== transfer.id)
      throw new Refusal(
        "CONFLICT",
        `${displayName} has been moved or retired again since. Undo that first.`,
      );
    if (ended.id <= (reset ?? 0))
      throw new Refusal(
        "CONFLICT",
        "The standings have been restarted since. Adjust the scores instead.",
      );
    await checkPlacement(
      db,
      {
        teamId: home.teamId,
        categoryKey: ended.categoryKey,
        hardwareId: (since.at(-1) ?? ended).hardwareId,
      },
      vacating,
    );
  }
}

/** The participant's last move, swap or retirement of this month, and what undoing it would do. */
export async function previewUndo(
  app: App,
  participantId: number,
): Promise<UndoPreview | undefined> {
  const { db } = app;
  const month = monthOf(app.clock());
  const transfer = await lastTransfer(db, participantId, app.clock());
  if (!transfer) return undefined;
  const returns = await Promise.all(
    transfer.departures.map((departure) => loadReturn(db, departure)),
  );
  const totals = await db
    .select()
    .from(monthlyTotals)
    .where(
      and(
        eq(monthlyTotals.month, month),
        inArray(
          monthlyTotals.stintId,
          returns.flatMap(({ since }) => since.map(({ id }) => id)),
        ),
      ),
    );
  const corrections = returns.flatMap(({ ended, since }) =>
    totals
      .filter(({ stintId }) => since.some(({ id }) => id === stintId))
      .flatMap((score) => [
        { stintId: score.stintId, month, score: subtractScore(ZERO_SCORE, score) },
        { stintId: ended.id, month, score },
      ]),
  );
  const obstacle = await checkReturns(db, transfer, returns, app.clock()).then(
    () => undefined,
    (error: unknown) => {
      if (isRefusal(error)) return error.message;
      throw error;
    },
  );
  return {
    transfer,
    returns: await Promise.all(
      returns.map(async ({ displayName, home }) => ({
        displayName,
        teamName: (await findTeamEver(db, home.teamId))?.name ?? "",
      })),
    ),
    effects: await effectsOf(db, corrections, sheetSource(db)),
    obstacle,
  };
}
