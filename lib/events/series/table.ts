import { and, desc, eq, gt } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import { events, seriesLinks } from "@/db/schema/events";
import { groupBy } from "@/lib/core/collections";
import { nameKey } from "@/lib/core/fields";
import { isListedIn } from "@/lib/events/entrants/find";
import type { Named } from "@/lib/events/entrants/names";
import { listEvents, type SiteEvent } from "@/lib/events/event";
import { ERASED_NAME } from "@/lib/events/words";
import { rankByPlacings, type TableRow } from "@/lib/scoring/championship";
import { rankByScore } from "@/lib/scoring/rank";
import type { Series } from "./edit";

/** Far below the last place that gets points. Deeper ones could only part a tie that all these leave. */
const PLACES_COUNTED = 500;

export interface SeriesEntrant extends Named {
  key: string;
  /** The same in each event on one project. */
  account: string;
  points: number;
}

export interface SeriesRow extends TableRow<string> {
  /** The entrant whose name stands for them, then their others. */
  entrants: SeriesEntrant[];
}

export function accountOf({ source: { kind, url, of } }: SiteEvent, key: string): string {
  return `${kind} ${url} ${of} ${key}`;
}

/** In the order in which they start. */
export async function listRounds(db: Queryable, seriesId: number): Promise<SiteEvent[]> {
  const rounds = await listEvents(db, eq(events.seriesId, seriesId));
  return rounds.sort((a, b) => a.startsAt.getTime() - b.startsAt.getTime() || a.id - b.id);
}

/** By account, the one that stands for the same person or team. */
export async function loadLinks(db: Queryable, seriesId: number): Promise<Map<string, string>> {
  const rows = await db.select().from(seriesLinks).where(eq(seriesLinks.seriesId, seriesId));
  return new Map(rows.map(({ account, person }) => [account, person]));
}

/** The best first. */
export async function listPlaced(
  db: Queryable,
  event: SiteEvent,
  { scorersOnly = true } = {},
): Promise<SeriesEntrant[]> {
  const { id, eventId, name, key, points } = entrants;
  const rows = await db
    .select({ id, eventId, name, key, points })
    .from(entrants)
    .where(and(isListedIn(event.id), scorersOnly ? gt(points, 0) : undefined))
    .orderBy(desc(points), id)
    .limit(PLACES_COUNTED);
  return rows.map((row) => ({ ...row, account: accountOf(event, row.key) }));
}

/** By points for each event's placing, as the championship is. An event that is not final counts for nothing yet. */
export async function rankSeries(
  db: Queryable,
  { id, scale }: Series,
  rounds: SiteEvent[],
  loadedLinks?: Map<string, string>,
): Promise<SeriesRow[]> {
  const links = loadedLinks ?? (await loadLinks(db, id));
  const personOf = ({ account }: SeriesEntrant): string => links.get(account) ?? account;
  const placed = [];
  const placings = [];
  for (const event of rounds) {
    const scorers = await listPlaced(db, event);
    placed.push(...scorers);
    const ranked = rankByScore(
      scorers.map((entrant) => ({ entrant, score: { multiplied: entrant.points } })),
    );
    // Of two linked names in one event, the better counts.
    for (const [id, [best]] of groupBy(ranked, ({ entrant }) => personOf(entrant)))
      if (best)
        placings.push({ id, round: String(event.id), rank: best.rank, pending: !event.closedAt });
  }
  const byPerson = groupBy(placed, personOf);
  return rankByPlacings(placings, scale).map((row) => {
    const own = byPerson.get(row.id) ?? [];
    const order = ({ name, account }: SeriesEntrant): number =>
      name === ERASED_NAME ? 2 : Number(account !== row.id);
    return { ...row, entrants: own.toSorted((a, b) => order(a) - order(b)) };
  });
}

/** By any of their names, with their ranks. Capitals, spaces and underscores make no difference. */
export function findInTable(table: SeriesRow[], search: string): SeriesRow[] {
  const plain = (text: string): string => nameKey(text).replace(/[ _]/g, "");
  const wanted = plain(search);
  return table.filter((row) => row.entrants.some(({ name }) => plain(name).includes(wanted)));
}
