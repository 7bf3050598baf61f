import { eq } from "drizzle-orm";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { decisions, questions } from "@/db/schema/replay";
import { only } from "@/lib/core/collections";
import { optional, requiredText } from "@/lib/core/fields";
import { formatList } from "@/lib/core/format";
import { found, parseInput, Refusal } from "@/lib/core/refusal";
import { DAY_MS, shift } from "@/lib/core/time";
import { entriesFor } from "@/lib/ledger/entries";
import { loadCounters } from "@/lib/ledger/load-counters";
import { rescore, saveCounters } from "@/lib/ledger/save-counters";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { appendCorrections } from "@/lib/review/adjustments/append";
import {
  effectsOf,
  sheetSource,
  type Correction,
  type Effect,
  type SheetSource,
} from "@/lib/review/effects";
import { monthOf } from "@/lib/scoring/calendar";
import type { Choice, Decision } from "@/lib/scoring/replay/facts";
import { sumScores } from "@/lib/scoring/score";
import { reviseResults } from "@/lib/standings/results/results";
import { choicesFor, findCase, standingDecision, type Case } from "./list";
import { hasLaterTakeBack, planGiveBack, planTakeBack, takeBackKey } from "./take-back";
import { describeCase, describeDone } from "./wording";

/** A choice, or the undoing of the one that stands. */
export type Answer = Choice | "undo";

/** So that a card that really is this fast is not flagged again at the next poll. */
const SURGE_ACCEPTED_FOR_MS = DAY_MS;

const noteSchema = z.object({ reason: optional(requiredText("Reason", 300)) });

interface Plan {
  subject: Case;
  decision: Omit<Decision, "choice"> & { choice: Choice | null };
  corrections: Correction[];
  /** The earliest time that it concerns. */
  since: Date;
}

async function plan(db: Queryable, id: number, answer: string): Promise<Plan> {
  const subject = found(await findCase(db, id), "inbox item");
  const { question } = subject;
  const { kind, figure, since } = question;
  const standing = await standingDecision(db, id);
  const choice = choicesFor(subject).find((candidate) => candidate === answer) ?? null;
  if (answer === "undo") {
    if (!standing)
      throw new Refusal(
        "CONFLICT",
        "There is no decision here that can be undone. Reload the inbox.",
      );
    if (await hasLaterTakeBack(db, question.identityId, question.at))
      throw new Refusal("CONFLICT", "Points were taken back after this decision. Undo that first.");
  } else if (question.state !== "open") {
    const lapsed = "That has mended itself, or waits behind an earlier decision. Reload the inbox.";
    throw new Refusal(
      "CONFLICT",
      question.state === "lapsed"
        ? lapsed
        : "That was already decided. Undo the decision to change it.",
    );
  } else if (!choice) {
    throw new Refusal("INVALID", `The choices here are ${formatList(choicesFor(subject))}.`);
  } else if (
    (choice === "count-late" || (kind === "surge" && choice === "discard")) &&
    (await hasLaterTakeBack(db, question.identityId, since))
  ) {
    throw new Refusal(
      "CONFLICT",
      "Points were taken back after this gain, and might go twice. Undo that first, or leave the gain as it is.",
    );
  }
  const until =
    kind === "surge" && choice === "accept"
      ? shift(question.until, SURGE_ACCEPTED_FOR_MS)
      : question.until;
  const corrections =
    choice === "take-back"
      ? await planTakeBack(db, subject)
      : standing
        ? await planGiveBack(db, standing.id)
        : [];
  const takenBack = choice ? 0 - sumScores(corrections.map(({ score }) => score)).points : 0;
  const decision = {
    kind,
    figure,
    at: question.at.getTime(),
    since: since.getTime(),
    until: until.getTime(),
    choice,
    takenBack,
  };
  return { subject, decision, corrections, since: kind === "surge" ? since : question.at };
}

/** What an answer would do to the standings. It changes nothing. */
export async function previewAnswer(
  app: App,
  id: number,
  answer: string,
  sheetOf: SheetSource = sheetSource(app.db),
): Promise<Effect[]> {
  const { db } = app;
  const { subject, decision, corrections, since } = await plan(db, id, answer);
  const counter = only(await loadCounters(app, db, [subject.question.identityId], since));
  const replayed = await entriesFor(db, [[counter, counter.replay(decision)]], "decision");
  return effectsOf(
    db,
    [
      ...replayed.map((entry) => ({
        stintId: entry.stintId,
        month: monthOf(entry.at),
        score: entry,
      })),
      ...corrections,
    ],
    sheetOf,
  );
}

/** Stores the answer as a fact, replays, and says what was done. A closed month gets a revision. */
export async function answerQuestion(
  app: App,
  actor: Actor,
  id: number,
  answer: string,
  rawInput: unknown = {},
): Promise<string> {
  requireAdmin(actor);
  const { reason } = parseInput(noteSchema, rawInput);
  return write(app, actor, async (w) => {
    const { subject, decision, corrections, since } = await plan(w.tx, id, answer);
    const { question, displayName } = subject;
    const { choice, takenBack } = decision;
    // A hold from an earlier format must be open when replay takes its counter over.
    await saveCounters(
      w,
      (await loadCounters(app, w.tx, [question.identityId])).filter(({ record }) => record.isNew),
    );

    const stored = only(
      await w.tx
        .insert(decisions)
        .values({
          questionId: id,
          choice,
          since: question.since,
          until: new Date(decision.until),
          takenBack,
          decidedAt: w.now,
          author: actor.name,
          reason,
        })
        .returning(),
    );
    // Once undone, it is open again if the replay still asks it.
    await w.tx
      .update(questions)
      .set({ state: choice ? "decided" : "lapsed" })
      .where(eq(questions.id, id));
    await rescore(w, [question.identityId], since, "decision");
    const why = choice
      ? "Folding@home removed these points."
      : "Taking these points back was undone.";
    await appendCorrections(w, corrections, {
      requestKey: takeBackKey(stored.id),
      author: actor.name,
      reason: why,
    });

    const done = describeDone(question.kind, choice);
    w.audit({
      action: `${question.kind}.${choice ? "decide" : "undo"}`,
      subject: displayName,
      after: { [question.figure]: question.amount, choice: answer, reason },
    });
    await reviseResults(w, `${describeCase(subject, displayName).title}. ${done}`);
    return done;
  });
}
