import { groupBy } from "@/lib/core/collections";

// A table over several rounds, such as the months of a year, by points for each placing.

/** The points for first place, second, and so on. */
export type Scale = readonly number[];

export const DEFAULT_SCALE: Scale = [25, 18, 15, 12, 10, 8, 6, 4, 2, 1];

/** Only for someone who scored in the round. Those who share a rank each get its points. */
export interface RoundPlacing<Id> {
  id: Id;
  round: string;
  rank: number;
  /** The round is not over: it is shown, and counts for nothing. */
  pending?: boolean;
}

export interface RoundScore {
  round: string;
  rank: number;
  points: number;
  pending: boolean;
}

export interface TableRow<Id> {
  id: Id;
  rank: number;
  points: number;
  rounds: RoundScore[];
}

/** More first places, then more second places, and so on. Both lists of ranks are ascending. */
function countBack(ours: readonly number[], theirs: readonly number[]): number {
  for (let index = 0; index < Math.max(ours.length, theirs.length); index += 1) {
    const [our = Infinity, their = Infinity] = [ours[index], theirs[index]];
    if (our !== their) return our < their ? -1 : 1;
  }
  return 0;
}

function sumPoints(rounds: readonly RoundScore[]): number {
  return rounds.reduce((sum, { points }) => sum + points, 0);
}

/** Best first. Those whom no placing parts share a rank (1, 1, 3). */
export function rankByPlacings<Id>(
  placings: readonly RoundPlacing<Id>[],
  scale: Scale,
): TableRow<Id>[] {
  const entrants = [...groupBy(placings, ({ id }) => id)].map(([id, own]) => {
    const rounds = own.map(({ round, rank, pending = false }) => ({
      round,
      rank,
      pending,
      points: scale[rank - 1] ?? 0,
    }));
    const counted = rounds.filter(({ pending }) => !pending);
    const ranks = counted.map(({ rank }) => rank).sort((a, b) => a - b);
    return { id, rounds, ranks, points: sumPoints(counted) };
  });
  type Entrant = (typeof entrants)[number];
  const compare = (a: Entrant, b: Entrant): number =>
    b.points - a.points || countBack(a.ranks, b.ranks);
  entrants.sort((a, b) => compare(a, b) || sumPoints(b.rounds) - sumPoints(a.rounds));

  let rank = 0;
  return entrants.map((entrant, index) => {
    const above = entrants[index - 1];
    if (!above || compare(above, entrant) !== 0) rank = index + 1;
    return { id: entrant.id, rank, points: entrant.points, rounds: entrant.rounds };
  });
}
