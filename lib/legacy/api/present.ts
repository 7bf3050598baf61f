import type { z } from "zod";
import type { Profile } from "@/lib/league/requests/profile";
import type { Team } from "@/lib/league/teams/queries";
import type { Ranked } from "@/lib/scoring/rank";
import type { Score } from "@/lib/scoring/score";
import type { SheetMember } from "@/lib/standings/sheet";
import type { MemberStanding, Standings, TeamStanding } from "@/lib/standings/standings";
import type * as shapes from "./shapes";

type Wire<Name extends Exclude<keyof typeof shapes, "shapes">> = z.output<(typeof shapes)[Name]>;

export type WireUser = Wire<"user">;
/** "masked" hides passkeys. "public" also cuts e-mail names, and hides what was not approved. */
export type View = "clear" | "masked" | "public";
export type Passkeys = ReadonlyMap<number, string>;

/** All asterisks for a passkey that has been erased. */
export function mask(passkey = ""): string {
  return passkey.slice(0, 8).padEnd(32, "*");
}

export function presentTime(time: Date): Wire<"bucket">["dateTime"] {
  return {
    date: { year: time.getUTCFullYear(), month: time.getUTCMonth() + 1, day: time.getUTCDate() },
    time: {
      hour: time.getUTCHours(),
      minute: time.getUTCMinutes(),
      second: time.getUTCSeconds(),
      nano: 0,
    },
  };
}

export function presentHardware({
  id,
  name,
  displayName,
  make,
  type,
  multiplier,
  averagePpd,
}: SheetMember["hardware"]): Wire<"hardware"> {
  return {
    id,
    hardwareName: name,
    displayName,
    hardwareMake: make,
    hardwareType: type,
    multiplier,
    averagePpd,
  };
}

export function presentTeam({ id, name, description, forumLink }: Team): Wire<"team"> {
  return {
    id,
    teamName: name,
    teamDescription: description ?? undefined,
    forumLink: forumLink ?? undefined,
  };
}

export function presentUser(
  id: number,
  profile: Omit<Profile, "hardware"> & Pick<SheetMember, "hardware">,
  passkey: string,
): WireUser {
  return {
    id,
    foldingUserName: profile.foldingName,
    displayName: profile.displayName,
    passkey,
    category: profile.categoryKey,
    profileLink: profile.profileLink ?? undefined,
    liveStatsLink: profile.liveStatsLink ?? undefined,
    hardware: presentHardware(profile.hardware),
    team: presentTeam(profile.team),
    role: profile.captain ? "CAPTAIN" : "MEMBER",
  };
}

export function presentFigures({
  points,
  multiplied,
  units,
}: Score): Omit<Wire<"bucket">, "dateTime"> {
  return { points, multipliedPoints: multiplied, units };
}

function presentTeamFigures(
  team: TeamStanding,
): Omit<Wire<"teamEntry">, "diffToLeader" | "diffToNext"> {
  const { points, multiplied, units } = team.score;
  return {
    team: presentTeam(team),
    teamPoints: points,
    teamMultipliedPoints: multiplied,
    teamUnits: units,
    rank: team.rank,
  };
}

function presentGaps({
  gapToLeader,
  gapToNext,
}: Ranked): Pick<Wire<"teamEntry">, "diffToLeader" | "diffToNext"> {
  return { diffToLeader: gapToLeader, diffToNext: gapToNext };
}

function presentMember(
  member: MemberStanding,
  passkeys: Passkeys,
): Omit<Wire<"userSummary">, "rankInTeam"> {
  return {
    user: presentUser(member.participantId, member, mask(passkeys.get(member.participantId))),
    ...presentFigures(member.score),
  };
}

export function presentUserSummary(
  member: MemberStanding,
  passkeys: Passkeys,
): Wire<"userSummary"> {
  return { ...presentMember(member, passkeys), rankInTeam: member.rank };
}

export function presentTotals({ totals }: Standings): Wire<"totals"> {
  return {
    totalPoints: totals.points,
    totalMultipliedPoints: totals.multiplied,
    totalUnits: totals.units,
  };
}

export function presentCompetition(standings: Standings, passkeys: Passkeys): Wire<"competition"> {
  const teams = standings.teams.map((team) => ({
    ...presentTeamFigures(team),
    captainName: team.members.find((member) => member.captain)?.displayName,
    activeUsers: team.members.map((member) => presentUserSummary(member, passkeys)),
    retiredUsers: team.retired.map(({ membershipId, displayName, score, rank }) => ({
      id: membershipId,
      displayName,
      ...presentFigures(score),
      rankInTeam: team.members.length + rank,
    })),
  }));
  return { competitionSummary: presentTotals(standings), teams };
}

export function presentLeaderboard({ teams }: Standings): Wire<"teamEntry">[] {
  return teams.map((team) => ({ ...presentTeamFigures(team), ...presentGaps(team) }));
}

export function presentCategories(
  { categories }: Standings,
  passkeys: Passkeys,
): Wire<"categories"> {
  return Object.fromEntries(
    categories.map(({ key, members }) => [
      key,
      members.map((member) => ({
        ...presentMember(member, passkeys),
        rank: member.rank,
        ...presentGaps(member),
      })),
    ]),
  );
}
