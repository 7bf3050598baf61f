import { isDeepStrictEqual } from "node:util";
import { and, eq, isNotNull, sql } from "drizzle-orm";
import { entrants } from "@/db/schema/entrants";
import { events } from "@/db/schema/events";
import { asFormText, mergeEdit } from "@/lib/core/edits";
import { fieldRefusal, Refusal } from "@/lib/core/refusal";
import { requireEvent, spanOf, type SiteEvent } from "@/lib/events/event";
import { linkCounters, scoreAllAgain } from "@/lib/events/scoring/roll";
import { settleEvent } from "@/lib/events/scoring/settle";
import { carryLinks } from "@/lib/events/series/links";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write, type Write } from "@/lib/platform/write";
import { chooseSource, followSource, type ChosenSource } from "./choose-source";
import { checkSeries, enterTeams, requireFutureEnd } from "./create";
import { formValuesOf, parsePlan, type FormValues, type Plan } from "./plan";

/** A result, and a draw that rests on it, must not change under the entrants. */
const OPEN_AFTER_CLOSE = ["name", "description", "seriesId"];
const OF_SOURCE = ["url", "team"] as const;

function merged(event: SiteEvent, input: unknown): Record<string, unknown> {
  const stored = formValuesOf(event);
  return { ...stored, ...mergeEdit(input, stored), kind: stored.kind };
}

function differs(
  values: Record<string, unknown>,
  stored: FormValues,
  field: keyof FormValues,
): boolean {
  return asFormText(values[field]) !== asFormText(stored[field]);
}

/** A group keeps its people by its name, or if it was renamed, by its place. */
async function regroup({ tx }: Write, event: SiteEvent, { groups }: Plan): Promise<void> {
  if (isDeepStrictEqual(groups, event.groups)) return;
  const places = event.groups.map((name, place) => {
    if (groups.includes(name)) return groups.indexOf(name);
    return groups[place] !== undefined && !event.groups.includes(groups[place]) ? place : null;
  });
  await tx
    .update(entrants)
    .set({ group: sql`(${JSON.stringify(places)}::text::json ->> ${entrants.group})::int` })
    .where(and(eq(entrants.eventId, event.id), isNotNull(entrants.group)));
}

async function changeSource(
  w: Write,
  event: SiteEvent,
  chosen: ChosenSource,
  isAddressRetyped: boolean,
): Promise<number> {
  const sourceId = await followSource(w.tx, chosen);
  if (sourceId === event.sourceId) return sourceId;
  if (event.summary.points > 0)
    throw fieldRefusal(
      "CONFLICT",
      "team",
      "Points have been scored, so the team cannot change. Copy the event instead.",
    );
  // A project that was down when it was chosen may name another address for itself now.
  const isSameProject = !isAddressRetyped || chosen.list.url === event.source.url;
  const keepsNames = event.entry === "sign-up" && isSameProject;
  if (!keepsNames && event.entry === "sign-up" && event.summary.entrants > 0)
    throw fieldRefusal(
      "CONFLICT",
      "url",
      "People have signed up with their accounts at this project. Copy the event instead.",
    );
  await w.tx
    .update(entrants)
    .set({ counterId: null, ...(!keepsNames && { signedUpAt: null, isListed: false }) })
    .where(eq(entrants.eventId, event.id));
  if (keepsNames) await carryLinks(w.tx, event, chosen.list.url);
  await enterTeams(w, event.id, chosen);
  return sourceId;
}

/** Fields that `input` lacks stay as they are. New times or minimums have everyone scored again. */
export async function updateEvent(
  app: App,
  actor: Actor,
  id: number,
  input: unknown,
): Promise<SiteEvent> {
  requireAdmin(actor);
  const seen = await requireEvent(app.db, id);
  const typed = merged(seen, input);
  const { fields } = parsePlan(typed);
  if ((fields.entry === "teams") !== (seen.entry === "teams"))
    throw fieldRefusal(
      "INVALID",
      "entry",
      "A contest of people cannot become one of whole teams, or the reverse. Copy it instead.",
    );
  const isMoved = OF_SOURCE.some((field) => differs(typed, formValuesOf(seen), field));
  const chosen = isMoved ? await chooseSource(app, fields) : undefined;

  return write(app, actor, async (w) => {
    const { tx, now } = w;
    const event = await requireEvent(tx, id);
    const [stored, values] = [formValuesOf(event), merged(event, input)];
    const changed = (Object.keys(stored) as (keyof FormValues)[]).filter((field) =>
      differs(values, stored, field),
    );
    if (event.closedAt && changed.some((field) => !OPEN_AFTER_CLOSE.includes(field)))
      throw new Refusal(
        "CONFLICT",
        "This event has closed, so only its name, description and series can change.",
      );
    const { plan } = parsePlan(values);
    // A time that was not retyped stays exact, also in the hour that the clocks repeat.
    for (const time of ["startsAt", "endsAt"] as const)
      if (!changed.includes(time) && !changed.includes("zone")) plan[time] = event[time];
    if (changed.includes("endsAt") && !event.begunAt) requireFutureEnd(plan, now);
    await checkSeries(tx, plan, id);
    await regroup(w, event, plan);
    const sourceId = chosen
      ? await changeSource(w, event, chosen, changed.includes("url"))
      : event.sourceId;
    const begunAt = plan.startsAt > now ? null : event.begunAt;
    const namesWantedAt = plan.entry === "sign-up" ? now : event.namesWantedAt;
    await tx
      .update(events)
      .set({
        ...plan,
        sourceId,
        begunAt,
        namesWantedAt,
        ...(plan.goal !== event.goal && { summary: { ...event.summary, goalMarks: [] } }),
      })
      .where(eq(events.id, id));

    const replaysDiffer =
      sourceId !== event.sourceId || !isDeepStrictEqual(spanOf(plan), spanOf(event));
    if (
      replaysDiffer ||
      plan.entry !== event.entry ||
      !isDeepStrictEqual(plan.minimums, event.minimums)
    )
      await scoreAllAgain(tx, id, { fromScratch: replaysDiffer });
    const updated = await requireEvent(tx, id);
    await linkCounters(tx, updated);
    w.audit({
      action: "event.update",
      subject: plan.name,
      before: stored,
      after: formValuesOf(updated),
    });
    return settleEvent(w, updated);
  });
}
