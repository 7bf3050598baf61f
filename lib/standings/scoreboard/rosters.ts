import type { Queryable } from "@/db/client";
import { groupBy } from "@/lib/core/collections";
import { rankByScore } from "@/lib/scoring/rank";
import { nextStayAmong } from "../sheet";
import { loadNamer, type MemberRow, type TeamRow } from "./rows";
import type { MemberPlace, Place, Scoreboard } from "./scoreboard";

export type RosterRow = MemberRow & {
  /** They left this team for another, and not the league. */
  hasMoved: boolean;
};

export interface Roster {
  team: TeamRow;
  members: RosterRow[];
  /** With those who are not shown. */
  size: number;
}

/** Present members by score, then those who left points behind. */
function membersByTeam(board: Scoreboard): (teamId: number) => MemberPlace[] {
  const byTeam = groupBy(board.members, ({ line }) => line.teamId);
  return (teamId) =>
    rankByScore(byTeam.get(teamId) ?? []).sort(
      (a, b) => Number(a.line.retired) - Number(b.line.retired),
    );
}

/** `cut` chooses the members to show of each team. */
export async function loadRosters(
  db: Queryable,
  board: Scoreboard,
  teams: readonly Place[],
  cut: (members: MemberPlace[]) => MemberPlace[],
): Promise<Roster[]> {
  const membersOf = membersByTeam(board);
  const rosters = teams.map((team) => {
    const everyone = membersOf(team.id);
    return { team, everyone, shown: cut(everyone) };
  });
  const namer = await loadNamer(db, board, {
    teams,
    members: rosters.flatMap(({ shown }) => shown),
  });
  const nextStay = nextStayAmong(board.lines);
  return rosters.map(({ team, everyone, shown }) => ({
    team: namer.team(team),
    members: shown.map((place) => ({
      ...namer.member(place, everyone),
      hasMoved: nextStay(place.line) !== undefined,
    })),
    size: everyone.length,
  }));
}
