import type { Finding } from "./happening";

/** A stay in a team, within one month. */
export interface Member {
  membershipId: number;
  participantId: number;
  teamId: number;
  leftAt: number | null;
  /** In order. The first also holds before its time. */
  categories: { from: number; key: string }[];
}

/** A team, or in a category a participant. */
export interface Entrant {
  id: number;
  teamId: number;
}

export type Board = (Entrant & { score: number })[];

/** The name of the teams' board. The others go by their category's key. */
export const TEAMS = "";

/** Every board, unranked, with the roster of that time. `balances` are by membership. */
export function boardsAt(
  members: readonly Member[],
  balances: ReadonlyMap<number, number>,
  time: number,
): Map<string, Board> {
  const boards = new Map<string, Board>();
  const teams = new Map<number, number>();
  for (const { membershipId, participantId, teamId, leftAt, categories } of members) {
    const score = Math.max(0, balances.get(membershipId) ?? 0);
    if (score === 0) continue;
    teams.set(teamId, (teams.get(teamId) ?? 0) + score);
    const category = categories.findLast(({ from }) => from <= time) ?? categories[0];
    if (!category || (leftAt !== null && leftAt <= time)) continue;
    const board = boards.get(category.key) ?? [];
    boards.set(category.key, board);
    board.push({ id: participantId, teamId, score });
  }
  return boards.set(
    TEAMS,
    [...teams].map(([id, score]) => ({ id, teamId: id, score })),
  );
}

/** The fields of an item in which one entrant passes another. */
export function passing(board: string, winner: Entrant, loser: Entrant): Partial<Finding> {
  return {
    teamId: winner.teamId,
    otherTeamId: loser.teamId,
    ...(board !== TEAMS && {
      categoryKey: board,
      participantId: winner.id,
      otherParticipantId: loser.id,
    }),
  };
}
