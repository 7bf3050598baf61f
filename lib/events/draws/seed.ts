import { isDeepStrictEqual } from "node:util";
import { and, eq, isNull, lt } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { draws, events } from "@/db/schema/events";
import type { Write } from "@/lib/platform/write";
import { digestOf, drawTickets } from "./method";

const isWaiting = isNull(draws.seed);

export function listWaitingDraws(db: Queryable): Promise<{ eventId: number; publishedAt: Date }[]> {
  const { eventId, publishedAt } = draws;
  return db.select({ eventId, publishedAt }).from(draws).where(isWaiting).orderBy(draws.id);
}

/** Draws every list that was published before this file was made. Nobody is asked, so nobody can wait for a better one. */
export async function seedDraws({ tx, audit }: Write, seed: string, seedAt: Date): Promise<void> {
  const waiting = await tx
    .select({ id: draws.id, pools: draws.pools, listDigest: draws.listDigest, name: events.name })
    .from(draws)
    .innerJoin(events, eq(events.id, draws.eventId))
    .where(and(isWaiting, lt(draws.publishedAt, seedAt)));
  for (const { id, pools, listDigest, name } of waiting) {
    await tx
      .update(draws)
      .set({ seed, seedAt, drawn: drawTickets(pools, seed, listDigest) })
      .where(eq(draws.id, id));
    audit({ action: "draw.seed", subject: name, after: { seed } });
  }
}

export async function checkDraws(db: Queryable, eventId: number): Promise<string[]> {
  const rows = await db.select().from(draws).where(eq(draws.eventId, eventId));
  return rows.flatMap(({ id, list, listDigest, pools, seed, drawn }) =>
    digestOf(list) === listDigest &&
    (!seed || isDeepStrictEqual(drawn, drawTickets(pools, seed, listDigest)))
      ? []
      : `draw ${id} does not follow from its list and seed`,
  );
}
