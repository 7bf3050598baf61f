import { desc, eq, inArray, isNotNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants, eventDecisions } from "@/db/schema/entrants";
import { events } from "@/db/schema/events";
import { count, formatDuration } from "@/lib/core/format";
import { listEvents, type SiteEvent } from "@/lib/events/event";
import { amountIn } from "@/lib/events/words";
import { CHOICES, type Question } from "@/lib/scoring/replay/facts";
import type { Named } from "./names";

export type EventChoice = NonNullable<typeof eventDecisions.$inferSelect.choice>;

/** A question about an entrant's total. */
export interface EventCase {
  /** For the inbox. */
  id: string;
  event: SiteEvent;
  entrant: Named;
  question: Question;
}

export interface DecidedCase extends EventCase {
  decision: Pick<typeof eventDecisions.$inferSelect, "choice" | "author" | "decidedAt" | "reason">;
}

/** More follow as these are decided. */
const MOST_LISTED = 500;
const DECISIONS_LISTED = 20;
const NAMED = { id: entrants.id, eventId: entrants.eventId, name: entrants.name };

export function caseId(entrantId: number, { kind, figure, at }: Question): string {
  return `entrant-${entrantId}-${kind}-${figure}-${at}`;
}

/** The entrant that an inbox id is about, if it is one of ours. */
export function entrantIn(itemId: string): number | undefined {
  return Number(/^entrant-([1-9]\d{0,8})-/.exec(itemId)?.[1]) || undefined;
}

/** The safest first. Points that a drop has removed are taken back by a correction. */
export function eventChoices({ kind, healed }: Question): EventChoice[] {
  return CHOICES[kind].flatMap((choice) =>
    choice === "take-back" || choice === "count-late" || (choice === "dismiss" && !healed)
      ? []
      : choice,
  );
}

async function withEvents<Row extends { entrant: Named; question: Question }>(
  db: Queryable,
  rows: Row[],
): Promise<(Row & EventCase)[]> {
  const all =
    rows.length > 0
      ? await listEvents(
          db,
          inArray(events.id, [...new Set(rows.map(({ entrant }) => entrant.eventId))]),
        )
      : [];
  return rows.flatMap((row) => {
    const event = all.find(({ id }) => id === row.entrant.eventId);
    return event ? { ...row, event, id: caseId(row.entrant.id, row.question) } : [];
  });
}

/** The largest first. */
export async function listEventCases(db: Queryable): Promise<EventCase[]> {
  const rows = await db
    .select({ entrant: NAMED, questions: entrants.questions })
    .from(entrants)
    .where(isNotNull(entrants.questions))
    .limit(MOST_LISTED);
  const asked = rows.flatMap(({ entrant, questions }) =>
    (questions as Question[]).map((question) => ({ entrant, question })),
  );
  return withEvents(
    db,
    asked.sort((a, b) => b.question.amount - a.question.amount),
  );
}

/** The newest decisions that stand, and so can be undone. */
export async function listDecidedEventCases(
  db: Queryable,
  entrantId?: number,
): Promise<DecidedCase[]> {
  const rows = await db
    .select({ entrant: NAMED, decision: eventDecisions })
    .from(eventDecisions)
    .innerJoin(entrants, eq(entrants.id, eventDecisions.entrantId))
    .where(entrantId ? eq(entrants.id, entrantId) : undefined)
    .orderBy(desc(eventDecisions.id))
    .limit(10 * MOST_LISTED);
  const all = rows.map(({ entrant, decision }) => ({
    entrant,
    decision,
    question: decision.question as Question,
  }));
  const newest = new Map(
    all.toReversed().map((row) => [caseId(row.entrant.id, row.question), row]),
  );
  const standing = [...newest.values()]
    .filter(({ decision }) => decision.choice)
    .sort((a, b) => b.decision.id - a.decision.id);
  return withEvents(db, standing.slice(0, entrantId ? undefined : DECISIONS_LISTED));
}

/** A heading and a sentence or two. `name` stands for the entrant's, already escaped if need be. */
export function describeEventCase(
  { event, question }: Pick<EventCase, "event" | "question">,
  name: string,
): { title: string; summary: string } {
  const { kind, figure, before, since, until, units, healed } = question;
  const measured = (amount: number): string =>
    figure === "points" ? amountIn(event, amount) : count(amount, "WU");
  const amount = measured(question.amount);
  if (kind === "drop")
    return {
      title: `${name}’s total fell by ${amount}`,
      summary: `${event.traits.service} shows ${amount} less for ${name} than it did. ${healed ? "The total has since passed its old highest, so that much of what they earned is not counted." : "Nothing more counts until it is back, or you accept the drop."}`,
    };
  if (kind === "return")
    return {
      title: `${amount} came back for ${name}`,
      summary: `${name}’s total rose by the ${amount} that had been removed, so that was not counted again.`,
    };
  const withUnits = figure === "points" && units !== null ? ` and ${count(units, "WU")}` : "";
  const why =
    before === 0
      ? `${name} appeared with ${amount}${withUnits}, which looks like a lifetime’s total.`
      : `${name} gained ${amount}${withUnits} in ${formatDuration(until - since)}, on a lifetime total of ${measured(before)}. That is far beyond their own past.`;
  return {
    title: `${name} gained ${amount}`,
    summary: `${why} It waits for you, and so does what they earn after it.`,
  };
}
