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
  retired: boolean;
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
