import { eq } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import { events, series } from "@/db/schema/events";
import { only } from "@/lib/core/collections";
import { fieldRefusal, Refusal } from "@/lib/core/refusal";
import { listOpenEvents, NO_SUMMARY, requireEvent, type SiteEvent } from "@/lib/events/event";
import { noteEvents } from "@/lib/events/on-show";
import { linkCounters } from "@/lib/events/scoring/roll";
import { settleEvent } from "@/lib/events/scoring/settle";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write, type Write } from "@/lib/platform/write";
import { TRAITS } from "@/lib/sources/lists/traits";
import { chooseSource, followSource, type ChosenSource } from "./choose-source";
import { formValuesOf, parsePlan, type Plan } from "./plan";

const MOST_OPEN_EVENTS = 30;
const MOST_IN_SERIES = 40;

export function requireFutureEnd({ endsAt }: Plan, now: Date): void {
  if (endsAt <= now)
    throw fieldRefusal(
      "INVALID",
      "endsAt",
      "That end has passed. Past totals cannot be read, so choose a later one.",
    );
}

export async function checkSeries(
  tx: Queryable,
  { seriesId, entry }: Plan,
  eventId?: number,
): Promise<void> {
  if (!seriesId) return;
  if ((await tx.$count(series, eq(series.id, seriesId))) === 0)
    throw fieldRefusal("INVALID", "seriesId", "That series does not exist. Choose another.");
  const others = (await tx.select().from(events).where(eq(events.seriesId, seriesId))).filter(
    ({ id, deletedAt }) => id !== eventId && !deletedAt,
  );
  if (others.length >= MOST_IN_SERIES)
    throw fieldRefusal(
      "INVALID",
      "seriesId",
      `A series can have at most ${MOST_IN_SERIES} events.`,
    );
  if (others.some((other) => (other.entry === "teams") !== (entry === "teams")))
    throw fieldRefusal(
      "INVALID",
      "seriesId",
      `That series ranks ${entry === "teams" ? "people" : "whole teams"}, and this event does not.`,
    );
}

/** In a contest of whole teams, each is an entrant from the start. */
export async function enterTeams(
  { tx, now }: Write,
  eventId: number,
  { list, label }: ChosenSource,
): Promise<void> {
  for (const team of list.of === "teams" ? list.teams : []) {
    const entered = { signedUpAt: now, isListed: true, name: label.teams[team] ?? `Team ${team}` };
    await tx
      .insert(entrants)
      .values({ eventId, key: String(team), ...entered })
      .onConflictDoUpdate({ target: [entrants.eventId, entrants.key], set: entered });
  }
}

export async function createEvent(app: App, actor: Actor, input: unknown): Promise<SiteEvent> {
  requireAdmin(actor);
  const { plan, fields } = parsePlan(input);
  requireFutureEnd(plan, app.clock());
  const chosen = await chooseSource(app, fields);
  // A project that did not answer is tried at once, so that a wrong address shows long before the start.
  const isUnchecked =
    TRAITS[fields.kind].hasProjects && Object.keys(chosen.label.teams).length === 0;
  return write(app, actor, async (w) => {
    const { tx, now } = w;
    if ((await listOpenEvents(tx)).length >= MOST_OPEN_EVENTS)
      throw new Refusal(
        "CONFLICT",
        `A site can have ${MOST_OPEN_EVENTS} events open at once. Wait for one to end, or delete one.`,
      );
    await checkSeries(tx, plan);
    const { id } = only(
      await tx
        .insert(events)
        .values({
          ...plan,
          sourceId: await followSource(tx, chosen),
          createdAt: now,
          namesWantedAt: plan.entry === "sign-up" || isUnchecked ? now : null,
          unreadDays: [],
          summary: NO_SUMMARY,
        })
        .returning({ id: events.id }),
    );
    await enterTeams(w, id, chosen);
    await noteEvents(tx);
    const event = await requireEvent(tx, id);
    await linkCounters(tx, event);
    w.audit({ action: "event.create", subject: plan.name, after: formValuesOf(event) });
    return settleEvent(w, event);
  });
}
