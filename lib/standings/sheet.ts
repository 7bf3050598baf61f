import { groupBy } from "@/lib/core/collections";
import type { Hardware } from "@/lib/league/hardware/queries";
import type { Team } from "@/lib/league/teams/queries";
import type { Score } from "@/lib/scoring/score";

// Results store this shape, so it is part of the database format: add fields, never change them.

export interface SheetMember {
  membershipId: number;
  participantId: number;
  teamId: number;
  displayName: string;
  foldingName: string;
  profileLink: string | null;
  liveStatsLink: string | null;
  categoryKey: string;
  captain: boolean;
  /** They left this team during the month, for another or for good. */
  retired: boolean;
  /** The team that they left for. It is not stored: `withMoves()` adds it. */
  movedTo?: string;
  /** With the multiplier of the member's last stint in the month. */
  hardware: Pick<
    Hardware,
    "id" | "name" | "displayName" | "make" | "type" | "multiplier" | "averagePpd"
  >;
  /** The sum of the entries, which can be negative. */
  balance: Score;
  estimated: boolean;
}

/** Who scored what in a month, with the names of that time. */
export interface ScoreSheet {
  teams: Team[];
  categories: { key: string; name: string }[];
  members: SheetMember[];
}

type Stay = Pick<SheetMember, "membershipId" | "participantId" | "retired">;

/** Finds the stay that followed one in the same month. Whoever has one moved, even if they retired later. */
export function nextStayAmong<T extends Stay>(all: readonly T[]): (stay: Stay) => T | undefined {
  const stays = groupBy(
    all.toSorted((a, b) => a.membershipId - b.membershipId),
    (stay) => stay.participantId,
  );
  return ({ participantId, membershipId, retired }) =>
    retired
      ? stays.get(participantId)?.find((stay) => stay.membershipId > membershipId)
      : undefined;
}

/** The members, with where each mover went. The sheet itself tells, so old results say it too. */
export function withMoves({ teams, members }: ScoreSheet): SheetMember[] {
  const nextStay = nextStayAmong(members);
  return members.map((member) => {
    const next = nextStay(member);
    if (!next) return member;
    return {
      ...member,
      movedTo: teams.find(({ id }) => id === next.teamId)?.name ?? "another team",
    };
  });
}
