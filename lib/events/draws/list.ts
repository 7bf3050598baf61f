import { and, eq, getTableColumns } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import { draws } from "@/db/schema/events";
import { elapsedMs } from "@/lib/core/time";
import { loadNames, type Named } from "@/lib/events/entrants/names";
import { BOUNDARY_GRACE_MS } from "@/lib/scoring/events/span";
import { lotOf, rangeOf, type Pool } from "./method";

export interface Drawn extends Named {
  ticket: number;
  lot: string;
  /** Since the list was published. The draw itself stands. */
  isDisqualified: boolean;
}

export interface DrawnPool extends Pool {
  firstTicket: number;
  lastTicket: number;
  winners: Drawn[];
  reserves: Drawn[];
}

export interface Draw extends Omit<typeof draws.$inferSelect, "id" | "list" | "pools" | "drawn"> {
  /** From 1, within its event. */
  number: number;
  pools: DrawnPool[];
  /** Files came and went between the list and the seed, so someone could have waited for this one. */
  isSeedLate: boolean;
}

/** Newest first. */
export async function listDraws(db: Queryable, eventId: number): Promise<Draw[]> {
  const { list, ...columns } = getTableColumns(draws);
  const rows = await db
    .select(columns)
    .from(draws)
    .where(eq(draws.eventId, eventId))
    .orderBy(draws.id);
  if (rows.length === 0) return [];
  const nameOf = await loadNames(
    db,
    rows.flatMap(
      ({ drawn, entrantIds }) => drawn?.flat().map((ticket) => entrantIds[ticket - 1] ?? 0) ?? [],
    ),
  );
  const disqualified = await db
    .select({ id: entrants.id })
    .from(entrants)
    .where(and(eq(entrants.eventId, eventId), entrants.isDisqualified));
  return rows
    .map(({ id, drawn, ...draw }, index) => ({
      ...draw,
      number: index + 1,
      isSeedLate:
        draw.seedAt !== null && elapsedMs(draw.publishedAt, draw.seedAt) > BOUNDARY_GRACE_MS,
      pools: draw.pools.map((pool, place) => {
        const [firstTicket, lastTicket] = rangeOf(draw.pools, place);
        const picks = (drawn?.[place] ?? []).map((ticket) => ({
          ...nameOf(draw.entrantIds[ticket - 1] ?? 0),
          ticket,
          isDisqualified: disqualified.some(({ id }) => id === draw.entrantIds[ticket - 1]),
          lot: lotOf(draw.seed ?? "", draw.listDigest, ticket),
        }));
        return {
          ...pool,
          firstTicket,
          lastTicket,
          winners: picks.slice(0, pool.prizes),
          reserves: picks.slice(pool.prizes),
        };
      }),
    }))
    .toReversed();
}

/** The text as it was published. */
export async function findDrawList(
  db: Queryable,
  eventId: number,
  number: number,
): Promise<string | undefined> {
  const [draw] = await db
    .select({ list: draws.list })
    .from(draws)
    .where(eq(draws.eventId, eventId))
    .orderBy(draws.id)
    .limit(1)
    .offset(number - 1);
  return draw?.list;
}
