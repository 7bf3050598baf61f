import { desc, eq, type SQL } from "drizzle-orm";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { entrants, rulings } from "@/db/schema/entrants";
import { optional, requiredText, wholeNumber } from "@/lib/core/fields";
import { formatNumber } from "@/lib/core/format";
import { fieldRefusal, parseInput, Refusal } from "@/lib/core/refusal";
import { spanOf } from "@/lib/events/event";
import { MOST_POINTS } from "@/lib/events/planning/fields";
import { scoreEntrants } from "@/lib/events/scoring/score";
import { settleEvent } from "@/lib/events/scoring/settle";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { daysOf } from "@/lib/scoring/events/span";
import type { Figures } from "@/lib/scoring/events/tally";
import { auditSubject, requireEntrant, type Entered } from "./find";

export type Ruling = typeof rulings.$inferSelect;

const change = (label: string, most: number): z.ZodType<number, unknown> =>
  optional(wholeNumber(label, -most, most)).transform((amount) => amount ?? 0);

const rulingSchema = z.object({
  kind: z.enum(rulings.kind.enumValues, "Choose what to do."),
  points: change("The change", MOST_POINTS),
  units: change("WUs", 1e9),
  activeDays: change("Active days", 400),
  reason: requiredText("Public reason", 300),
  requestKey: requiredText("The form’s key", 100),
});

const MOST_LISTED = 200;

const NOTES: Record<Ruling["kind"], string> = {
  correction: "A score was corrected",
  disqualification: "An entrant was disqualified",
  reinstatement: "An entrant was reinstated",
};

function checkCorrection({ event, entrant }: Entered, figures: Figures, now: Date): void {
  if (now < event.startsAt)
    throw new Refusal("CONFLICT", "The event has not started, so there is nothing to correct.");
  if (!figures.points && !figures.units && !figures.activeDays)
    throw fieldRefusal("INVALID", "points", "Give at least one change, such as 25,000 or -25,000.");
  if (figures.units && !event.traits.hasUnits)
    throw fieldRefusal("INVALID", "units", `${event.traits.service} has no count of WUs.`);
  for (const figure of ["points", "units", "activeDays"] as const)
    if (entrant[figure] + figures[figure] < 0)
      throw fieldRefusal(
        "INVALID",
        figure,
        `They have only ${formatNumber(entrant[figure])}, so no more can be taken off.`,
      );
  const room = daysOf(spanOf(event)).length - entrant.activeDays;
  if (figures.activeDays > room)
    throw fieldRefusal("INVALID", "activeDays", `The event has room for only ${room} more.`);
}

/** Corrects, disqualifies or reinstates, with a public reason. A repeat with the same key does nothing. */
export async function rule(
  app: App,
  actor: Actor,
  entrantId: number,
  input: unknown,
): Promise<void> {
  requireAdmin(actor);
  const { kind, reason, requestKey, ...typed } = parseInput(rulingSchema, input);
  const figures = kind === "correction" ? typed : { points: 0, units: 0, activeDays: 0 };
  await write(app, actor, async (w) => {
    const { tx, now } = w;
    if ((await tx.$count(rulings, eq(rulings.requestKey, requestKey))) > 0) return;
    const entered = await requireEntrant(tx, entrantId);
    const { event, entrant } = entered;
    const isDisqualified = kind === "disqualification";
    if (kind === "correction") checkCorrection(entered, figures, now);
    else if (entrant.isDisqualified === isDisqualified)
      throw new Refusal(
        "CONFLICT",
        isDisqualified ? "They are disqualified already." : "They are not disqualified.",
      );
    else await tx.update(entrants).set({ isDisqualified }).where(eq(entrants.id, entrantId));
    await tx.insert(rulings).values({
      eventId: event.id,
      entrantId,
      kind,
      ...figures,
      reason,
      requestKey,
      author: actor.name,
      at: now,
    });
    await scoreEntrants(tx, event, [entrantId], "change");
    await settleEvent(w, event, [`${NOTES[kind]}: “${reason}”`]);
    w.audit({
      action: `entrant.${kind}`,
      subject: auditSubject(entered),
      after: { ...(kind === "correction" && figures), reason },
    });
  });
}

/** Newest first. */
export function listRulings(
  db: Queryable,
  of: { eventId: number } | { entrantId: number },
): Promise<Ruling[]> {
  const filter: SQL =
    "eventId" in of ? eq(rulings.eventId, of.eventId) : eq(rulings.entrantId, of.entrantId);
  return db.select().from(rulings).where(filter).orderBy(desc(rulings.id)).limit(MOST_LISTED);
}
