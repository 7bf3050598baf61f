import { and, eq, isNull } from "drizzle-orm";
import { z } from "zod";
import { entrants } from "@/db/schema/entrants";
import { draws } from "@/db/schema/events";
import type { Queryable } from "@/db/client";
import { requiredText, wholeNumber } from "@/lib/core/fields";
import { count } from "@/lib/core/format";
import { found, parseInput, Refusal } from "@/lib/core/refusal";
import { requireEvent, type SiteEvent } from "@/lib/events/event";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { tierOf } from "@/lib/scoring/events/tally";
import { digestOf, rangeOf } from "./method";

const MOST_PRIZES = 200;
const MOST_DRAWS = 5;

export interface Hat {
  /** The form field that holds its number of prizes. */
  field: string;
  name: string;
  holders: { id: number; key: string }[];
}

/** Everyone who qualified, in the hat of the highest tier that they reached. The highest first. */
export async function listHats(db: Queryable, { id, tiers }: SiteEvent): Promise<Hat[]> {
  const qualified = await db
    .select({ id: entrants.id, key: entrants.key, points: entrants.points })
    .from(entrants)
    .where(and(eq(entrants.eventId, id), entrants.qualified));
  qualified.sort((a, b) => (a.key < b.key ? -1 : 1));
  const names = [
    tiers[0] ? `Below ${tiers[0].name}` : "Everyone who qualified",
    ...tiers.map(({ name }) => name),
  ];
  return names
    .map((name, place) => ({
      field: `prizes${place}`,
      name,
      holders: qualified.filter(({ points }) => tierOf(points, tiers) + 1 === place),
    }))
    .filter(({ holders }) => holders.length > 0)
    .toReversed();
}

/** Why no list can be published now, if that is so. */
export function obstacleToDraw({ closedAt, summary }: SiteEvent): string | undefined {
  if (!closedAt) return "A draw can be made once the result is final.";
  if (summary.doubted > 0)
    return `First decide ${count(summary.doubted, "doubtful score")} in the inbox: that may change who qualified.`;
  return summary.qualified === 0 ? "Nobody has qualified, so there is nobody to draw." : undefined;
}

/** Publishes who is in the draw. The next donor file then decides it. */
export async function publishDraw(
  app: App,
  actor: Actor,
  eventId: number,
  input: unknown,
): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async ({ tx, now, audit }) => {
    const event = await requireEvent(tx, eventId);
    const earlier = await tx
      .select({ annulledAt: draws.annulledAt })
      .from(draws)
      .where(eq(draws.eventId, eventId));
    if (earlier.some(({ annulledAt }) => !annulledAt))
      throw new Refusal(
        "CONFLICT",
        "This event has its draw. To make another, first annul that one, with a public reason.",
      );
    if (earlier.length >= MOST_DRAWS)
      throw new Refusal("CONFLICT", `An event can have at most ${MOST_DRAWS} draws.`);
    const obstacle = obstacleToDraw(event);
    if (obstacle) throw new Refusal("CONFLICT", obstacle);

    const all = await listHats(tx, event);
    const fields = all.map(
      ({ field, name, holders }) =>
        [
          field,
          wholeNumber(`The prizes for “${name}”`, 0, Math.min(MOST_PRIZES, holders.length)),
        ] as const,
    );
    const prizes = parseInput(z.object(Object.fromEntries(fields)), input);
    const hats = all.filter(({ field }) => prizes[field]);
    if (hats.length === 0) throw new Refusal("INVALID", "Give at least one prize.");
    const pools = hats.map(({ field, name, holders }) => ({
      name,
      prizes: prizes[field] ?? 0,
      tickets: holders.length,
    }));
    const list = [
      `# Draw ${earlier.length + 1} of ${JSON.stringify(event.name)}, published ${now.toISOString()}`,
      ...hats.flatMap(({ name, field, holders }, place) => [
        `# ${JSON.stringify(name)}: ${count(prizes[field] ?? 0, "prize")}`,
        // Quoted, since a name can hold a line end. An id stands for a name that can be erased.
        ...holders.map(
          ({ key }, index) => `${rangeOf(pools, place)[0] + index}\t${JSON.stringify(key)}`,
        ),
      ]),
      "",
    ].join("\n");
    const listDigest = digestOf(list);
    const entrantIds = hats.flatMap(({ holders }) => holders.map(({ id }) => id));
    await tx
      .insert(draws)
      .values({ eventId, publishedAt: now, list, listDigest, entrantIds, pools });
    audit({
      action: "draw.publish",
      subject: event.name,
      after: { tickets: entrantIds.length, listDigest },
    });
  });
}

/** It stays on the page, with its winners and this reason. */
export async function annulDraw(
  app: App,
  actor: Actor,
  eventId: number,
  input: unknown,
): Promise<void> {
  requireAdmin(actor);
  const { reason } = parseInput(z.object({ reason: requiredText("Public reason", 300) }), input);
  await write(app, actor, async ({ tx, now, audit }) => {
    const { name } = await requireEvent(tx, eventId);
    const [draw] = await tx
      .select({ id: draws.id, seed: draws.seed })
      .from(draws)
      .where(and(eq(draws.eventId, eventId), isNull(draws.annulledAt)));
    const { id, seed } = found(draw, "draw");
    // Otherwise an organiser could fetch the file first, and stop a draw whose outcome nobody else has seen.
    if (!seed)
      throw new Refusal(
        "CONFLICT",
        "A draw can be annulled only once it has been drawn, so that everyone sees what it gave.",
      );
    await tx
      .update(draws)
      .set({ annulledAt: now, annulledBecause: reason })
      .where(eq(draws.id, id));
    audit({ action: "draw.annul", subject: name, after: { reason } });
  });
}
