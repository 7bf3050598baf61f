import { groupBy } from "@/lib/core/collections";
import { withPublicNames } from "@/lib/league/participants/public-name";
import type { Team } from "@/lib/league/teams/queries";
import { rankByScore, type Ranked } from "@/lib/scoring/rank";
import { isZeroScore, shownScore, sumScores, type Score } from "@/lib/scoring/score";
import { withMoves, type ScoreSheet, type SheetMember } from "./sheet";

export interface MemberStanding extends SheetMember, Ranked {
  score: Score;
  team: Team;
}

export interface TeamStanding extends Team, Ranked {
  score: Score;
  /** Ranked within the team. */
  members: MemberStanding[];
  retired: MemberStanding[];
}

export interface CategoryStanding {
  key: string;
  name: string;
  members: MemberStanding[];
}

export interface Standings {
  totals: Score;
  teams: TeamStanding[];
  categories: CategoryStanding[];
  estimated: boolean;
}

/** Standings are public, so the names in them are too. The sheet keeps the whole ones. */
export function rankSheet(sheet: ScoreSheet): Standings {
  const teamsById = new Map(sheet.teams.map((team) => [team.id, team]));
  const scored = withMoves(sheet)
    .map(withPublicNames)
    .flatMap((member) => {
      const team = teamsById.get(member.teamId);
      const score = shownScore(member.balance);
      return team && !(member.retired && isZeroScore(score)) ? [{ ...member, team, score }] : [];
    });
  const byTeam = groupBy(scored, (member) => member.teamId);
  const byCategory = groupBy(
    scored.filter((member) => !member.retired),
    (member) => member.categoryKey,
  );

  const teams = sheet.teams.map((team) => {
    const everyone = byTeam.get(team.id) ?? [];
    return {
      ...team,
      score: sumScores(everyone.map((member) => member.score)),
      members: rankByScore(everyone.filter((member) => !member.retired)),
      retired: rankByScore(everyone.filter((member) => member.retired)),
    };
  });
  return {
    totals: sumScores(teams.map((team) => team.score)),
    teams: rankByScore(teams),
    categories: sheet.categories.map((category) => ({
      ...category,
      members: rankByScore(byCategory.get(category.key) ?? []),
    })),
    estimated: scored.some((member) => member.estimated),
  };
}

/** The sheet with these amounts added to its members' balances. */
export function addToSheet(
  sheet: ScoreSheet,
  byMembership: ReadonlyMap<number, Score>,
): ScoreSheet {
  const members = sheet.members.map((member) => {
    const change = byMembership.get(member.membershipId);
    return change ? { ...member, balance: sumScores([member.balance, change]) } : member;
  });
  return { ...sheet, members };
}
