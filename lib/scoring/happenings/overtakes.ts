import { dayOf } from "@/lib/core/time";
import { passing, TEAMS, type Board } from "./boards";
import type { Candidate } from "./happening";

const PLACES_WATCHED = 10;
const PODIUM = 3;
/** Two who swap places every day pass nobody. */
export const DAYS_BEHIND = 2;

type Boards = ReadonlyMap<string, Board>;

/** Who ends a day ahead of someone that they had trailed on the days `before`. First place is a lead. */
export function findOvertakes(before: readonly Boards[], today: Boards, at: number): Candidate[] {
  if (before.length < DAYS_BEHIND) return [];
  return [...today].flatMap(([board, entrants]) => {
    const ranked = entrants.toSorted((a, b) => b.score - a.score || a.id - b.id);
    const earlier = before.map(
      (boards) => new Map(boards.get(board)?.map(({ id, score }) => [id, score])),
    );
    const trailed = (id: number, rivalId: number): boolean =>
      earlier.every((scores) => (scores.get(id) ?? 0) < (scores.get(rivalId) ?? 0));
    return ranked.slice(0, PLACES_WATCHED).flatMap((entrant): Candidate[] => {
      const place = ranked.findIndex(({ score }) => score === entrant.score) + 1;
      const passed = ranked.find(
        ({ id, score }) => score < entrant.score && trailed(entrant.id, id),
      );
      if (place === 1 || !passed) return [];
      return [
        {
          key: `overtake:${dayOf(new Date(at))}:${board}:${entrant.id}:${passed.id}`,
          kind: "overtake",
          at,
          figure: place,
          weight: (board === TEAMS ? PLACES_WATCHED : 0) - place,
          isMinor: board !== TEAMS && place > PODIUM,
          ...passing(board, entrant, passed),
        },
      ];
    });
  });
}
