import type { Queryable } from "@/db/client";
import { count, formatNumber, ordinal } from "@/lib/core/format";
import { findEntrant, isPublic } from "@/lib/events/entrants/find";
import { rivalsAt, type EntrantPosition } from "@/lib/events/entrants/position";
import { isSecret } from "@/lib/events/event";
import { entrantPath } from "@/lib/events/paths";
import { shownName } from "@/lib/events/shown-name";
import type { Neighbour } from "@/lib/events/standings";
import type { Series } from "./edit";
import { accountOf, listRounds, loadLinks, rankSeries, type SeriesRow } from "./table";

function neighbourOf(mine: SeriesRow, other: SeriesRow | undefined): Neighbour | null {
  const shown = other?.entrants[0];
  return shown ? { ...shown, rank: other.rank, gap: Math.abs(other.points - mine.points) } : null;
}

/** Where an entrant of any of its events stands in the series' table, if they are in it. */
export async function findSeriesPosition(
  db: Queryable,
  series: Series,
  entrantId: number,
  now: Date,
): Promise<EntrantPosition | undefined> {
  const entered = await findEntrant(db, entrantId);
  if (entered?.event.seriesId !== series.id || !isPublic(entered)) return undefined;
  const account = accountOf(entered.event, entered.entrant.key);
  const links = await loadLinks(db, series.id);
  const person = links.get(account) ?? account;
  const rounds = await listRounds(db, series.id);
  const table = await rankSeries(db, series, rounds, links);
  const mine = table.find(({ id }) => id === person);
  const shown = mine?.entrants[0];
  if (!shown) return undefined;
  // A match that the table does not show would tell that two events are on one project.
  const isInTable = mine.entrants.some(({ id }) => id === entrantId);
  const matched = [entered.event.id, ...mine.entrants.map(({ eventId }) => eventId)];
  if (!isInTable && rounds.some((round) => matched.includes(round.id) && isSecret(round, now)))
    return undefined;

  const isRanked = rounds.some(({ closedAt }) => closedAt);
  const above = table.findLast(({ rank }) => rank < mine.rank);
  const below = table.find((row) => row !== mine && row.rank >= mine.rank);
  return {
    name: shownName(shown.name),
    path: entrantPath(shown),
    rank: isRanked ? ordinal(mine.rank) : "Unranked",
    outOf: isRanked ? `of ${formatNumber(table.length)}` : "",
    score: count(mine.points, "point"),
    rivals: isRanked
      ? rivalsAt({ above: neighbourOf(mine, above), below: neighbourOf(mine, below) })
      : [],
    advice: rounds.flatMap(({ id, name }) => {
      const score = mine.rounds.find(({ round }) => round === String(id));
      return score?.pending
        ? `${name} so far: ${ordinal(score.rank)}, which would add ${count(score.points, "point")}.`
        : [];
    }),
  };
}
