import { inArray } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { teams } from "@/db/schema/roster";
import { lookOf, type TeamLook } from "@/lib/core/team-look";
import { withPublicNames } from "@/lib/league/participants/public-name";
import { type Team, teamColumns } from "@/lib/league/teams/queries";
import type { Ranked } from "@/lib/scoring/rank";
import type { Score } from "@/lib/scoring/score";
import { loadMembers } from "../load-sheet";
import type { SheetMember } from "../sheet";
import { lastDayOf, type MemberPlace, movementOf, type Place, type Scoreboard } from "./scoreboard";

export interface Row extends Ranked {
  score: Score;
  /** Null unless the month is running. */
  lastDay: number | null;
  movement: number | null;
}

export type ShownTeam = Team & { look: TeamLook };
export type TeamRow = Row & ShownTeam;
export type MemberRow = Row & SheetMember & { team: ShownTeam };

/** Turns places into rows with names. `rivals` is the whole board that a place is on. */
export interface Namer {
  team(place: Place): TeamRow;
  member(place: MemberPlace, rivals: readonly Place[]): MemberRow;
}

function known<T>(value: T | undefined): T {
  if (value === undefined) throw new Error("A row was not among those to be named.");
  return value;
}

const teamsWithLooks = reusable((db, ids: number[]) =>
  db
    .select({ ...teamColumns, colour: teams.colour, emblem: teams.emblem })
    .from(teams)
    .where(inArray(teams.id, ids)),
);

/** Looks up the names of just these places, in two queries. */
export async function loadNamer(
  db: Queryable,
  board: Scoreboard,
  shown: { teams?: readonly Place[]; members?: readonly MemberPlace[] },
): Promise<Namer> {
  const { teams: teamPlaces = [], members: memberPlaces = [] } = shown;
  const teamIds = new Set([
    ...teamPlaces.map(({ id }) => id),
    ...memberPlaces.map(({ line }) => line.teamId),
  ]);
  const memberIds = memberPlaces.map(({ id }) => id);
  const [teamRows, members] = await Promise.all([
    teamsWithLooks(db, [...teamIds]).execute(),
    board.sheet?.members ??
      (memberIds.length > 0 ? loadMembers(db, board.window.month, memberIds) : []),
  ]);
  // A result keeps the names of its time, but a team wears today's look.
  const looks = new Map(teamRows.map((team) => [team.id, lookOf(team)]));
  const teamsById = new Map((board.sheet?.teams ?? teamRows).map((team) => [team.id, team]));
  const membersById = new Map(members.map((member) => [member.membershipId, member]));

  function shownTeam(id: number): ShownTeam {
    const { name, description, forumLink } = known(teamsById.get(id));
    return { id, name, description, forumLink, look: looks.get(id) ?? lookOf({ id, name }) };
  }
  function row(place: Place, rivals: readonly Place[]): Row {
    const { rank, gapToLeader, gapToNext, score } = place;
    const lastDay = board.live ? lastDayOf(place) : null;
    return {
      rank,
      gapToLeader,
      gapToNext,
      score,
      lastDay,
      movement: movementOf(board, place, rivals),
    };
  }
  return {
    team: (place) => ({ ...shownTeam(place.id), ...row(place, board.teams) }),
    member: (place, rivals) => ({
      ...withPublicNames(known(membersById.get(place.id))),
      ...row(place, rivals),
      team: shownTeam(place.line.teamId),
    }),
  };
}
