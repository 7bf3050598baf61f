import { and, desc, eq } from "drizzle-orm";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { adjustments, stints } from "@/db/schema/ledger";
import { memberships } from "@/db/schema/roster";
import { only } from "@/lib/core/collections";
import { idField, optional, requiredText, wholeNumber } from "@/lib/core/fields";
import { fieldRefusal, parseInput } from "@/lib/core/refusal";
import { appendEntries } from "@/lib/ledger/entries";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import {
  lastInstant,
  monthEnd,
  monthName,
  monthOf,
  monthStart,
  parseMonth,
} from "@/lib/scoring/calendar";
import { isZeroScore, shownScore, sumScores, type Score } from "@/lib/scoring/score";
import { stintOverlaps } from "@/lib/standings/load-sheet";
import { reviseResults, sheetOfRecord } from "@/lib/standings/results/results";
import type { ScoreSheet } from "@/lib/standings/sheet";
import { addToSheet, rankSheet } from "@/lib/standings/standings";
import { adjustmentChange } from "./change";

const MAX_POINTS = 1e12;
const MAX_UNITS = 1e6;

const adjustmentSchema = z.object({
  participantId: idField("Choose a participant."),
  month: z.string("Choose a month.").refine(parseMonth, "Choose a month."),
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
  /** The teams whose rank or score would change. */
  teams: { name: string; rankBefore: number; rankAfter: number; before: number; after: number }[];
}

interface AdjustmentPlan extends Omit<AdjustmentPreview, "teams"> {
  stint: typeof stints.$inferSelect;
  sheet: ScoreSheet;
}

/** An adjustment goes on the participant's last stint of that month. */
async function plan(db: Queryable, input: AdjustmentInput, now: Date): Promise<AdjustmentPlan> {
  const { month } = input;
  if (month > monthOf(now))
    throw fieldRefusal("INVALID", "month", `${monthName(month)} has not begun.`);
  const [last] = await db
    .select({ stint: stints })
    .from(stints)
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .where(
      and(
        eq(memberships.participantId, input.participantId),
        stintOverlaps(monthStart(month), monthEnd(month)),
      ),
    )
    .orderBy(desc(stints.startedAt), desc(stints.id))
    .limit(1);
  const sheet = await sheetOfRecord(db, month);
  const member = sheet.members.find(
    ({ membershipId }) => membershipId === last?.stint.membershipId,
  );
  if (!last || !member)
    throw fieldRefusal("NOT_FOUND", "month", `They were in no team in ${monthName(month)}.`);

  const change = adjustmentChange(input.mode, input, member.balance, last.stint.multiplier);
  if (isZeroScore(change)) throw fieldRefusal("INVALID", "points", "That would change nothing.");
  const after = shownScore(sumScores([member.balance, change]));
  return {
    stint: last.stint,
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
  const earlier = new Map(rankSheet(sheet).teams.map((team) => [team.id, team]));
  const teams = rankSheet(
    addToSheet(sheet, new Map([[stint.membershipId, preview.change]])),
  ).teams.map((team) => {
    const { rank, score } = earlier.get(team.id) ?? team;
    return {
      name: team.name,
      rankBefore: rank,
      rankAfter: team.rank,
      before: score.multiplied,
      after: team.score.multiplied,
    };
  });
  return {
    ...preview,
    teams: teams.filter((team) => team.rankBefore !== team.rankAfter || team.before !== team.after),
  };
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
    const at = month === monthOf(w.now) ? w.now : lastInstant(month);
    const entryId = only(
      await appendEntries(w, [
        { ...change, stintId: stint.id, at, recordedAt: w.now, cause: "adjustment" },
      ]),
    );
    await w.tx.insert(adjustments).values({ entryId, requestKey, author: actor.name, reason });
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
