import type { Queryable } from "@/db/client";
import type { TeamLook } from "@/lib/core/team-look";
import { BOARD_PAGE_SIZE } from "./order";
import { daysLeft, loadPaces } from "./pace";
import { loadNamer, type MemberRow } from "./rows";
import { type MemberPlace, rankMembers, type Scoreboard } from "./scoreboard";
import { chase, type Chase } from "@/lib/scoring/projection";

export interface Neighbour {
  id: number;
  name: string;
  rank: number;
  /** Multiplied points between the two. */
  gap: number;
}

/** Where one participant stands in their category, and what it takes to move up. */
export interface Position {
  category: { key: string; name: string; size: number; page: number };
  rank: number;
  movement: number | null;
  score: number;
  lastDay: number | null;
  /** `rawToPass` is in Folding@home's points, at the participant's own multiplier. */
  above: (Neighbour & { rawToPass: number; chase: Chase | null }) | null;
  below: Neighbour | null;
  team: { id: number; name: string; look: TeamLook; rank: number; outOf: number };
}

function neighbour(
  { participantId, displayName, rank, score }: MemberRow,
  me: MemberPlace,
): Neighbour {
  return {
    id: participantId,
    name: displayName,
    rank,
    gap: Math.abs(score.multiplied - me.score.multiplied),
  };
}

/** Null for someone who is not playing in this month. */
export async function loadPosition(
  db: Queryable,
  board: Scoreboard,
  participantId: number,
): Promise<Position | null> {
  const line = board.members.find(
    ({ line }) => line.participantId === participantId && !line.retired,
  )?.line;
  const category = board.categories.find(({ key }) => key === line?.categoryKey);
  const places = category ? rankMembers(board, category.key) : [];
  const index = places.findIndex(({ id }) => id === line?.membershipId);
  const me = places[index];
  const team = board.teams.find(({ id }) => id === line?.teamId);
  if (!me || !team || !category) return null;

  // Someone on the same score is not ahead, so they are shown below, level.
  const above = places.findLast(({ rank }) => rank < me.rank);
  const below = places.find((place) => place !== me && place.rank >= me.rank);
  const [namer, paces] = await Promise.all([
    loadNamer(db, board, {
      teams: [team],
      members: [me, above, below].flatMap((place) => place ?? []),
    }),
    loadPaces(db, board, above ? [me, above] : []),
  ]);
  const mine = namer.member(me, places);
  const ahead = above && neighbour(namer.member(above, places), me);
  const [myPace, theirPace] = [me, above].map(
    (place) => place && paces.get(place.id)?.projection?.pace,
  );
  return {
    category: { ...category, size: places.length, page: Math.floor(index / BOARD_PAGE_SIZE) + 1 },
    rank: me.rank,
    movement: mine.movement,
    score: me.score.multiplied,
    lastDay: mine.lastDay,
    above: ahead
      ? {
          ...ahead,
          rawToPass: Math.ceil((ahead.gap + 1) / mine.hardware.multiplier),
          chase:
            myPace === undefined || theirPace === undefined
              ? null
              : chase(ahead.gap, myPace, theirPace, daysLeft(board)),
        }
      : null,
    below: below ? neighbour(namer.member(below, places), me) : null,
    team: {
      id: team.id,
      name: mine.team.name,
      look: mine.team.look,
      rank: team.rank,
      outOf: board.teams.length,
    },
  };
}
