import type { Queryable } from "@/db/client";
import { parseId } from "@/lib/core/fields";
import { CLAIM_ACTIONS, listClaims, settleClaim, type Claim } from "@/lib/events/entrants/claims";
import { answerEventQuestion } from "@/lib/events/entrants/decide";
import {
  describeEventCase,
  entrantIn,
  eventChoices,
  listDecidedEventCases,
  listEventCases,
  type EventCase,
} from "@/lib/events/entrants/questions";
import { listOpenEvents } from "@/lib/events/event";
import { listStalledDraws, sourceTrouble, type Trouble } from "@/lib/events/health";
import { hasEvents } from "@/lib/events/on-show";
import { shownName } from "@/lib/events/shown-name";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import type { InboxItem } from "./inbox-item";
import { describeDone } from "./questions/wording";

// What events put in the inbox.

export interface EventInbox {
  cases: EventCase[];
  claims: Claim[];
  troubles: Trouble[];
}

/** The events whose source or draw needs a look. */
export async function listSourceTroubles(db: Queryable, now: Date): Promise<Trouble[]> {
  if (!(await hasEvents(db))) return [];
  const failing = (await listOpenEvents(db)).flatMap((event) => {
    const message = sourceTrouble(event, now);
    return message ? { event, message } : [];
  });
  return [...failing, ...(await listStalledDraws(db, now))];
}

export async function loadEventInbox(db: Queryable, now: Date): Promise<EventInbox> {
  if (!(await hasEvents(db))) return { cases: [], claims: [], troubles: [] };
  const [cases, claims, troubles] = await Promise.all([
    listEventCases(db),
    listClaims(db),
    listSourceTroubles(db, now),
  ]);
  return { cases, claims, troubles };
}

function caseItem(
  { id, event, entrant, question }: EventCase,
  summary: string,
  actions: string[],
): InboxItem {
  const about = { participantId: null, eventId: event.id, entrantId: entrant.id };
  return {
    id,
    kind: question.kind,
    ...about,
    summary: `${event.name}: ${summary}`,
    actions,
    since: new Date(question.at),
  };
}

export async function listEventItems(db: Queryable, now: Date): Promise<InboxItem[]> {
  const { cases, claims, troubles } = await loadEventInbox(db, now);
  return [
    ...cases.map((subject) =>
      caseItem(
        subject,
        describeEventCase(subject, shownName(subject.entrant.name)).summary,
        eventChoices(subject.question),
      ),
    ),
    ...claims.map(({ id, entrant, eventName, second }) => ({
      id: `claim-${id}`,
      kind: "claim" as const,
      participantId: null,
      eventId: entrant.eventId,
      entrantId: entrant.id,
      summary: `${eventName}: someone has signed up as ${shownName(entrant.name)} again, with another contact or group.`,
      actions: [...CLAIM_ACTIONS],
      since: second.at,
    })),
    ...troubles.map(({ event, message }) => ({
      id: `source-${event.id}`,
      kind: "source" as const,
      participantId: null,
      eventId: event.id,
      summary: `${event.name}: ${message}`,
      actions: [],
      since: event.source.failingSince,
    })),
  ];
}

export async function listDecidedEventItems(db: Queryable): Promise<InboxItem[]> {
  return (await listDecidedEventCases(db)).map((subject) => {
    const {
      question,
      decision: { choice },
      entrant,
    } = subject;
    const { title } = describeEventCase(subject, shownName(entrant.name));
    return caseItem(subject, `${title}. ${describeDone(question.kind, choice)}`, ["undo"]);
  });
}

/** Says what was done. */
export async function answerEventItem(
  app: App,
  actor: Actor,
  itemId: string,
  answer: string,
  input: unknown,
): Promise<string> {
  if (!entrantIn(itemId))
    return settleClaim(
      app,
      actor,
      parseId(itemId.replace("claim-", "")) ?? 0,
      answer === "use-second",
    );
  const { question, choice } = await answerEventQuestion(app, actor, itemId, answer, input);
  return describeDone(question.kind, choice);
}
