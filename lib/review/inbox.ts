import type { Queryable } from "@/db/client";
import { questions } from "@/db/schema/replay";
import { parseId } from "@/lib/core/fields";
import { formatList, ordinal } from "@/lib/core/format";
import { found, Refusal } from "@/lib/core/refusal";
import { previewEventAnswer, type EntrantEffect } from "@/lib/events/entrants/decide";
import { entrantIn } from "@/lib/events/entrants/questions";
import { approveForNextMonth, approveNow, rejectRequest } from "@/lib/league/requests/decide";
import { publicSummary, STATE_LABELS } from "@/lib/league/requests/describe";
import { awaitsDecision, listQueue, type QueuedRequest } from "@/lib/league/requests/queue";
import { askerOf, findRequest } from "@/lib/league/requests/store";
import { needsDecision } from "@/lib/ledger/questions";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin } from "@/lib/platform/write";
import { listPrivateRigs } from "@/lib/rigs/views";
import type { Effect } from "./effects";
import {
  answerEventItem,
  listDecidedEventItems,
  listEventItems,
  loadEventInbox,
} from "./event-items";
import { listFlags } from "./flags";
import type { InboxItem } from "./inbox-item";
import { dismissNotice, listNotices } from "./notices";
import { answerQuestion, previewAnswer } from "./questions/decide";
import { choicesFor, listDecidedCases, listOpenCases, type Case } from "./questions/list";
import { describeCase, describeDone } from "./questions/wording";

const REQUEST_ACTIONS = {
  approve: (app: App, actor: Actor, id: number, input: unknown) =>
    approveNow(app, actor, id, undefined, input),
  "approve-next-month": approveForNextMonth,
  reject: rejectRequest,
};

/** How many things wait for the organiser's decision. */
export async function countUndecided(db: Queryable, now: Date): Promise<number> {
  const { cases, claims } = await loadEventInbox(db, now);
  return (
    cases.length +
    claims.length +
    (await listQueue(db)).filter(awaitsDecision).length +
    (await db.$count(questions, needsDecision(now)))
  );
}

function caseItem(subject: Case, summary: string, actions: string[]): InboxItem {
  const { question, participantId } = subject;
  return {
    id: `question-${question.id}`,
    kind: question.kind,
    participantId,
    summary,
    actions,
    since: question.at,
  };
}

function requestItem({ request, waitingPlace, rivals }: QueuedRequest): InboxItem {
  const { id, kind, participantId, immediate, createdAt } = request;
  const sentences = [
    `${askerOf(request)} asks${immediate ? "" : ", from next month"}: ${publicSummary(request).what}.`,
    waitingPlace && `They are ${ordinal(waitingPlace)} on the waiting list.`,
    rivals.length > 0 && `Rivals for this slot: ${formatList(rivals.map(askerOf))}.`,
  ];
  return {
    id: `request-${id}`,
    kind: kind === "application" ? kind : "request",
    participantId,
    summary: sentences.filter(Boolean).join(" "),
    actions: immediate
      ? ["approve", "approve-next-month", "reject"]
      : ["approve-next-month", "approve", "reject"],
    since: createdAt,
  };
}

export async function listInbox(app: App): Promise<InboxItem[]> {
  const { db } = app;
  const now = app.clock();
  const [cases, asked, flags, notices, rigs] = await Promise.all([
    listOpenCases(db, now),
    listQueue(db),
    listFlags(db, now),
    listNotices(db, now),
    listPrivateRigs(app),
  ]);
  return [
    ...notices.map(({ id, kind, summary }) => ({
      id,
      kind,
      participantId: null,
      summary,
      actions: ["dismiss"],
      since: null,
    })),
    ...cases.map((subject) =>
      caseItem(subject, describeCase(subject, subject.displayName).summary, choicesFor(subject)),
    ),
    ...(await listEventItems(db, now)),
    ...asked.filter(({ request }) => request.state === "open").map(requestItem),
    ...flags.map(({ kind, participant: { id, displayName }, message, since }) => ({
      id: `${kind}-${id}`,
      kind,
      participantId: id,
      summary: `${displayName}: ${message}`,
      actions: [],
      since,
    })),
    ...rigs.flatMap(({ id, owner, warnings }) =>
      warnings.map(({ code, message }) => ({
        id: `rig-${id}-${code}`,
        kind: "rig" as const,
        participantId: owner.id,
        summary: `A rig of ${owner.displayName}: ${message}`,
        actions: [],
        since: null,
      })),
    ),
  ];
}

/** The newest decisions, each of which can be undone. */
export async function listDecided(db: Queryable): Promise<InboxItem[]> {
  const ofLeague = (await listDecidedCases(db)).map((subject) => {
    const {
      question,
      decision: { choice },
      displayName,
    } = subject;
    return caseItem(
      subject,
      `${describeCase(subject, displayName).title}. ${describeDone(question.kind, choice)}`,
      ["undo"],
    );
  });
  return [...ofLeague, ...(await listDecidedEventItems(db))];
}

function numberIn(itemId: string, prefix: "question" | "request"): number | null {
  return itemId.startsWith(`${prefix}-`) ? parseId(itemId.slice(prefix.length + 1)) : null;
}

/** Only a decision about points has an effect to show. */
export async function previewInboxAction(
  app: App,
  itemId: string,
  action: string,
): Promise<{ effects: Effect[]; entrant?: EntrantEffect }> {
  const questionId = numberIn(itemId, "question");
  if (questionId) return { effects: await previewAnswer(app, questionId, action) };
  if (entrantIn(itemId))
    return { effects: [], entrant: await previewEventAnswer(app.db, itemId, action) };
  await requireAction(app, itemId, action);
  return { effects: [] };
}

async function requireAction(app: App, itemId: string, action: string): Promise<void> {
  const { actions } = found(
    (await listInbox(app)).find(({ id }) => id === itemId),
    "inbox item",
  );
  if (actions.includes(action)) return;
  throw new Refusal(
    "INVALID",
    actions.length > 0
      ? `The choices here are ${formatList(actions)}.`
      : "This item has no actions: it goes when its cause does.",
  );
}

/** Takes one of an item's actions, and says what was done. */
export async function takeInboxAction(
  app: App,
  actor: Actor,
  itemId: string,
  action: string,
  rawInput: unknown,
): Promise<string> {
  requireAdmin(actor);
  const questionId = numberIn(itemId, "question");
  if (questionId) return answerQuestion(app, actor, questionId, action, rawInput);
  if (!entrantIn(itemId)) await requireAction(app, itemId, action);
  if (/^(entrant|claim)-/.test(itemId))
    return answerEventItem(app, actor, itemId, action, rawInput);
  const requestId = numberIn(itemId, "request");
  if (!requestId) return dismissNotice(app, actor, itemId).then(() => "Dismissed.");
  await REQUEST_ACTIONS[action as keyof typeof REQUEST_ACTIONS](app, actor, requestId, rawInput);
  // The requests of someone who has left go with them.
  return `${STATE_LABELS[(await findRequest(app.db, requestId))?.state ?? "completed"]}.`;
}
