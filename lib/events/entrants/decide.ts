import { z } from "zod";
import type { Queryable } from "@/db/client";
import { eventDecisions } from "@/db/schema/entrants";
import { only } from "@/lib/core/collections";
import { optional, requiredText } from "@/lib/core/fields";
import { formatList } from "@/lib/core/format";
import { found, parseInput, Refusal } from "@/lib/core/refusal";
import { loadCourse, loadEntrants } from "@/lib/events/scoring/facts";
import { scoreEntrant, scoreEntrants } from "@/lib/events/scoring/score";
import { settleEvent } from "@/lib/events/scoring/settle";
import { rankOf } from "@/lib/events/standings";
import { questionKey } from "@/lib/ledger/counter";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import type { Question } from "@/lib/scoring/replay/facts";
import { auditSubject, findEntrant, type Entered } from "./find";
import {
  caseId,
  entrantIn,
  eventChoices,
  listDecidedEventCases,
  type EventChoice,
} from "./questions";

/** What an answer does to the entrant. */
export interface EntrantEffect {
  pointsBefore: number;
  pointsAfter: number;
  rankBefore: number;
  rankAfter: number;
}

const noteSchema = z.object({ reason: optional(requiredText("Reason", 300)) });

/** A null choice is an undo. */
async function plan(
  db: Queryable,
  itemId: string,
  answer: string,
): Promise<Entered & { question: Question; choice: EventChoice | null }> {
  const entered = found(await findEntrant(db, entrantIn(itemId) ?? 0), "inbox item");
  const { id, questions } = entered.entrant;
  const decided = (await listDecidedEventCases(db, id)).find((subject) => subject.id === itemId);
  if (answer === "undo") {
    if (!decided)
      throw new Refusal(
        "CONFLICT",
        "There is no decision here that can be undone. Reload the inbox.",
      );
    return { ...entered, question: decided.question, choice: null };
  }
  if (decided)
    throw new Refusal("CONFLICT", "That was already decided. Undo the decision to change it.");
  const question = ((questions ?? []) as Question[]).find((open) => caseId(id, open) === itemId);
  if (!question)
    throw new Refusal(
      "CONFLICT",
      "That has mended itself, or waits behind an earlier decision. Reload the inbox.",
    );
  const choice = eventChoices(question).find((candidate) => candidate === answer);
  if (!choice)
    throw new Refusal("INVALID", `The choices here are ${formatList(eventChoices(question))}.`);
  return { ...entered, question, choice };
}

/** The same replay, without the write. */
export async function previewEventAnswer(
  db: Queryable,
  itemId: string,
  answer: string,
): Promise<EntrantEffect> {
  const { event, entrant, question, choice } = await plan(db, itemId, answer);
  const course = await loadCourse(db, event);
  const record = only(await loadEntrants(db, course, [entrant.id], { fromScratch: true }));
  const others = record.decisions.filter(
    (decision) => questionKey(decision) !== questionKey(question),
  );
  const decisions = choice ? [...others, { ...question, choice, takenBack: 0 }] : others;
  const { points } = scoreEntrant(event, course, { ...record, decisions }).standing;
  return {
    pointsBefore: entrant.points,
    pointsAfter: points,
    rankBefore: await rankOf(db, entrant),
    rankAfter: await rankOf(db, { ...entrant, points }),
  };
}

/** Stores the answer as a fact, and replays. A closed event gets a revision. Returns what was answered. */
export async function answerEventQuestion(
  app: App,
  actor: Actor,
  itemId: string,
  answer: string,
  input: unknown = {},
): Promise<{ question: Question; choice: EventChoice | null }> {
  requireAdmin(actor);
  const { reason } = parseInput(noteSchema, input);
  return write(app, actor, async (w) => {
    const { question, choice, ...entered } = await plan(w.tx, itemId, answer);
    const { event, entrant } = entered;
    await w.tx.insert(eventDecisions).values({
      entrantId: entrant.id,
      question,
      choice,
      reason,
      decidedAt: w.now,
      author: actor.name,
    });
    await scoreEntrants(w.tx, event, [entrant.id], "decision");
    await settleEvent(w, event, [
      choice
        ? "The organiser decided on a doubtful score."
        : "A decision on a doubtful score was undone.",
    ]);
    w.audit({
      action: `${question.kind}.${choice ? "decide" : "undo"}`,
      subject: auditSubject(entered),
      after: { [question.figure]: question.amount, choice: answer, reason },
    });
    return { question, choice };
  });
}
