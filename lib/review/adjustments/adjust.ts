import { and, desc, eq } from "drizzle-orm";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { adjustments, stints } from "@/db/schema/ledger";
import { memberships } from "@/db/schema/roster";
import { monthlyTotals } from "@/db/schema/totals";
import { groupBy } from "@/lib/core/collections";
import { idField, optional, requiredText, wholeNumber } from "@/lib/core/fields";
import { fieldRefusal, parseInput } from "@/lib/core/refusal";
import { stintOverlaps } from "@/lib/ledger/stints";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { teamEffects, type TeamEffect } from "@/lib/review/effects";
import { monthEnd, monthName, monthOf, monthStart, parseMonth } from "@/lib/scoring/calendar";
import { isZeroScore, shownScore, sumScores, type Score } from "@/lib/scoring/score";
import { reviseResults, sheetOfRecord } from "@/lib/standings/results/results";
import type { ScoreSheet } from "@/lib/standings/sheet";
import { appendCorrections } from "./append";
import { adjustmentChange } from "./change";

const MAX_POINTS = 1e12;
const MAX_UNITS = 1e6;

const adjustmentSchema = z.object({
  participantId: idField("Choose a participant."),
  month: z.string("Choose a month.").refine(parseMonth, "Choose a month."),
  /** Which of their stays in a team. Left out, it is the last; left blank, there must be only one. */
  membershipId: z.union([z.literal(""), idField("Choose a team.")], "Choose a team.").optional(),
  mode: z.enum(["add", "subtract", "set"], "Choose whether to add, subtract or set."),
  points: optional(wholeNumber("Points", -MAX_POINTS, MAX_POINTS)),
  multiplied: optional(wholeNumber("Multiplied points", -MAX_POINTS, MAX_POINTS)),
  units: optional(wholeNumber("WUs", -MAX_UNITS, MAX_UNITS)),
  reason: requiredText("Reason", 300),
  requestKey: requiredText("Request key", 100),
});

type AdjustmentInput = z.output<typeof adjustmentSchema>;

export interface AdjustmentPreview {
  displayName: string;
  change: Score;
  before: Score;
  after: Score;
  teams: TeamEffect[];
}

interface AdjustmentPlan extends Omit<AdjustmentPreview, "teams"> {
  stint: typeof stints.$inferSelect;
  sheet: ScoreSheet;
}

/** An adjustment goes on the last stint that the chosen stay has in that month. */
async function plan(db: Queryable, input: AdjustmentInput, now: Date): Promise<AdjustmentPlan> {
  const { month, membershipId } = input;
  if (month > monthOf(now))
    throw fieldRefusal(
      "INVALID",
      "month",
      `${monthName(month)} has not begun. Choose an earlier month.`,
    );
  const rows = await db
    .select({ stint: stints, points: monthlyTotals.points })
    .from(stints)
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .leftJoin(
      monthlyTotals,
      and(eq(monthlyTotals.stintId, stints.id), eq(monthlyTotals.month, month)),
    )
    .where(
      and(
        eq(memberships.participantId, input.participantId),
        stintOverlaps(monthStart(month), monthEnd(month)),
      ),
    )
    .orderBy(desc(stints.startedAt), desc(stints.id));
  const stays = groupBy(rows, ({ stint }) => stint.membershipId);
  if (membershipId === "" && stays.size > 1)
    throw fieldRefusal(
      "INVALID",
      "membershipId",
      `They were in several teams in ${monthName(month)}. Choose whose score to adjust.`,
    );
  const own = stays.get(membershipId || (rows[0]?.stint.membershipId ?? 0)) ?? [];
  const stint = own[0]?.stint;
  const sheet = await sheetOfRecord(db, month);
  const member = sheet.members.find((candidate) => candidate.membershipId === stint?.membershipId);
  if (!stint || !member) {
    const field = stays.size > 0 && membershipId ? "membershipId" : "month";
    throw fieldRefusal(
      "NOT_FOUND",
      field,
      `They were ${field === "month" ? "in no" : "not in that"} team in ${monthName(month)}. Choose another ${field === "month" ? "month" : "team"}.`,
    );
  }
  const isMixed = own.some((row) => row.points && row.stint.multiplier !== stint.multiplier);
  const change = adjustmentChange(input.mode, input, member.balance, stint.multiplier, isMixed);
  if (isZeroScore(change))
    throw fieldRefusal("INVALID", "points", "That would change nothing. Give another figure.");
  const after = shownScore(sumScores([member.balance, change]));
  return {
    stint,
    sheet,
    displayName: member.displayName,
    change,
    before: shownScore(member.balance),
    after,
  };
}

export async function previewAdjustment(app: App, rawInput: unknown): Promise<AdjustmentPreview> {
  const { stint, sheet, ...preview } = await plan(
    app.db,
    parseInput(adjustmentSchema, rawInput),
    app.clock(),
  );
  return { ...preview, teams: teamEffects(sheet, new Map([[stint.membershipId, preview.change]])) };
}

/** Applies once for each request key. In a closed month it makes a revision. */
export async function adjustScore(
  app: App,
  actor: Actor,
  rawInput: unknown,
): Promise<"applied" | "repeated"> {
  requireAdmin(actor);
  const input = parseInput(adjustmentSchema, rawInput);
  const { month, reason, requestKey } = input;
  return write(app, actor, async (w) => {
    if ((await w.tx.$count(adjustments, eq(adjustments.requestKey, requestKey))) > 0)
      return "repeated";
    const { stint, displayName, change, before, after } = await plan(w.tx, input, w.now);
    await appendCorrections(w, [{ stintId: stint.id, month, score: change }], {
      requestKey,
      author: actor.name,
      reason,
    });
    w.audit({
      action: "score.adjust",
      subject: displayName,
      before,
      after: { ...after, month, reason },
    });
    await reviseResults(w, `The score of ${displayName} was adjusted: ${reason}`);
    return "applied";
  });
}
