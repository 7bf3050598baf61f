import { groupBy } from "@/lib/core/collections";
import { MINUTE_MS } from "@/lib/core/time";
import { monthEnd, monthOf, type Month } from "@/lib/scoring/calendar";
import { isZeroScore, subtractScore, ZERO_SCORE, type Score } from "@/lib/scoring/score";
import type { ScoreRow } from "./staging";

export interface Gain extends Score {
  at: number;
}

/** A user's gains in one month. Each move to another team starts a further stay. */
export type Stays = { from: number; gains: Gain[] }[];

export interface Hints {
  /** When the user got a new baseline, and whether everyone got one then. */
  baselines: { at: number; forEveryone: boolean }[];
  /** From this month's retired entry, if the user has one and still exists. */
  movedAt?: number;
}

/** Since then a reset leaves a zero row. Before, only everyone's new baselines tell it from a move. */
const ZERO_ROWS_SINCE = Date.parse("2022-05-10");

/** The month-end job starts at 23:57. */
export function isMonthEnd(at: number): boolean {
  return monthEnd(monthOf(new Date(at))).getTime() - at <= 3 * MINUTE_MS;
}

function eventBetween(
  last: ScoreRow | undefined,
  row: ScoreRow,
  { baselines, movedAt }: Hints,
): "reset" | "move" | undefined {
  if (movedAt !== undefined && last && last.at <= movedAt && movedAt < row.at) return "move";
  if (!row.polled && isZeroScore(row)) return "reset";
  if (!last?.polled) return undefined;
  // A move leaves a baseline that is stamped like the last poll.
  const rebased = baselines.some(({ at }) => at === last.at);
  if (row.at >= ZERO_ROWS_SINCE) return rebased ? "move" : undefined;
  // A LARS import also gives everyone a baseline, but carries their scores over.
  const everyoneRestarted = baselines.some(
    ({ at, forEveryone }) => forEveryone && last.at <= at && at <= row.at,
  );
  if (everyoneRestarted) return row.points < last.points ? "reset" : undefined;
  const carriedOver = row.points - last.points === row.lifetime - last.lifetime;
  return rebased && !carriedOver ? "move" : undefined;
}

function staysOfMonth(rows: ScoreRow[], hints: Hints): Stays {
  let stay = { from: rows[0]?.at ?? 0, gains: [] as Gain[] };
  const stays = [stay];
  let previous: Score = ZERO_SCORE;
  for (const [index, row] of rows.entries()) {
    const event = eventBetween(rows[index - 1], row, hints);
    if (event) previous = ZERO_SCORE;
    if (event === "move") stays.push((stay = { from: row.at, gains: [] }));
    // What came before any reset but the month's last did not count.
    if (event === "reset" && !isMonthEnd(row.at)) for (const earlier of stays) earlier.gains = [];
    const gain = subtractScore(row, previous);
    if (!isZeroScore(gain)) stay.gains.push({ ...gain, at: row.at });
    previous = row;
  }
  return stays;
}

/** Turns folding-stats' cumulative scores into gains. Negative ones stay, so that sums match. */
export function gainsByMonth(rows: ScoreRow[], hints: Hints): Map<Month, Stays> {
  const byMonth = groupBy(rows, (row) => monthOf(new Date(row.at)));
  return new Map([...byMonth].map(([month, monthRows]) => [month, staysOfMonth(monthRows, hints)]));
}
