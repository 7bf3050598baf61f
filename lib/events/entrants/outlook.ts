import { count, formatCompact } from "@/lib/core/format";
import { hasMinimums, readUntil, spanOf, stateOf, termsOf } from "@/lib/events/event";
import { amountIn } from "@/lib/events/words";
import { needsOf, type Need } from "@/lib/scoring/events/outlook";
import { tierOf, type Days } from "@/lib/scoring/events/tally";
import type { Entered } from "./find";

/** The answer to "can I still qualify?". */
export interface Outlook {
  verdict: "qualified" | "open" | "at-risk" | "out";
  answer: string;
  /** A sentence for each minimum that is still to be met. */
  details: string[];
}

const isOutOfReach = (need: Need): boolean =>
  need.figure === "activeDays" && need.missing > need.daysOpen;
const isBehindPace = (need: Need): boolean =>
  need.figure !== "activeDays" && need.pace !== null && need.pace < need.perDay;

function describeNeed({ event }: Entered, need: Need, isOver: boolean): string {
  if (need.figure === "activeDays") {
    const { missing, daysOpen } = need;
    const needed = count(missing, "more active day");
    if (isOver) return `It would have taken ${needed}.`;
    if (missing > daysOpen)
      return `It would take ${needed}, and ${daysOpen === 1 ? "only 1 is" : `${daysOpen ? `only ${daysOpen}` : "none"} are`} left.`;
    const spare = daysOpen - missing;
    return `You need ${needed}. ${spare > 0 ? `You can miss ${spare} of the ${daysOpen} that are left.` : "You cannot miss any that is left."}`;
  }
  const { figure, missing, perDay, pace } = need;
  const amount = figure === "points" ? amountIn(event, missing) : count(missing, "WU");
  if (isOver) return `It would have taken ${amount} more.`;
  const rate = perDay < missing ? `, or ${formatCompact(perDay)} a day` : "";
  const sofar =
    pace === null
      ? ""
      : ` Lately you have made ${formatCompact(Math.round(pace * 10) / 10)} a day${pace >= perDay ? ", which is enough" : ""}.`;
  return `You need ${amount} more${rate}.${sofar}`;
}

/** Undefined for an event without minimums. */
export function outlookOf(entered: Entered, now: Date): Outlook | undefined {
  const { event, entrant } = entered;
  if (!hasMinimums(event)) return undefined;
  if (entrant.isDisqualified)
    return { verdict: "out", answer: "No: you have been disqualified.", details: [] };
  if (entrant.qualified)
    return { verdict: "qualified", answer: "You have qualified.", details: [] };
  const readAt = readUntil(event)?.getTime() ?? 0;
  const needs = needsOf(entrant, (entrant.days ?? {}) as Days, termsOf(event), readAt);
  const isOver = stateOf(event, now) === "final" || readAt >= spanOf(event).countsUntil;
  const details = needs.map((need) => describeNeed(entered, need, isOver));
  if (entrant.questions)
    return {
      verdict: "at-risk",
      answer: "That depends on a gain that the organiser has still to check.",
      details,
    };
  if (isOver) return { verdict: "out", answer: "No: the event is over.", details };
  if (needs.some(isOutOfReach))
    return {
      verdict: "out",
      answer: "No: too few days are left. What you earn still counts in the standings.",
      details: needs.filter(isOutOfReach).map((need) => describeNeed(entered, need, false)),
    };
  return needs.some(isBehindPace)
    ? { verdict: "at-risk", answer: "Yes, but you will have to speed up.", details }
    : { verdict: "open", answer: "Yes, you can.", details };
}

/** Such as "Your tier is Silver. Gold is 2,000 points away." */
export function describeTier({ event, entrant }: Entered): string | undefined {
  const { points, isDisqualified } = entrant;
  if (isDisqualified) return undefined;
  const place = tierOf(points, event.tiers);
  const [reached, next] = [event.tiers[place], event.closedAt ? undefined : event.tiers[place + 1]];
  const sentences = [
    reached && `Your tier is ${reached.name}.`,
    next && `${next.name} is ${amountIn(event, next.points - points)} away.`,
  ];
  return sentences.filter(Boolean).join(" ") || undefined;
}
