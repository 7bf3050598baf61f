import { count, formatMultiplier, formatNumber, ordinal, truncate } from "@/lib/core/format";
import { lookOf, type TeamLook } from "@/lib/core/team-look";
import { loadLooks } from "@/lib/league/teams/looks";
import type { App } from "@/lib/platform/app";
import { loadSettings } from "@/lib/platform/settings/site";
import { monthName, type Month } from "@/lib/scoring/calendar";
import type { Score } from "@/lib/scoring/score";
import type { Subject } from "@/lib/standings/history/gains";
import { sheetOfRecord } from "@/lib/standings/results/results";
import { rankSheet, type Standings } from "@/lib/standings/standings";
import { loadStatus, monthState, type LeagueStatus, type MonthState } from "@/lib/standings/status";
import { isPlaced } from "./place";

/** The top line of every image. */
export interface Banner {
  site: string;
  month: string;
  state: MonthState;
  /** For an event whose score is not called points. */
  unit?: string;
}

export interface Place {
  rank: number;
  outOf: number;
  score: Score;
  /** Over the runner-up for a leader, and else negative, to the leader. Null for one alone. */
  margin: number | null;
}

/** What a badge or link preview says of a team or participant. */
export interface Card extends Banner, Subject {
  name: string;
  look: TeamLook;
  /** A participant's team. */
  team: { id: number; name: string } | null;
  detail: string;
  /** Null for one who is not competing. */
  place: Place | null;
}

/** What the link preview of a month says. */
export interface BoardCard extends Banner {
  leaders: { id: number; name: string; look: TeamLook; rank: number; points: number }[];
  teamCount: number;
  /** What they are, if not teams. */
  noun?: string;
}

export const BADGE_SIZE = { width: 420, height: 72 };
const LEADERS_SHOWN = 5;

export async function siteName(app: App): Promise<string> {
  return app.config.DEMO_MODE ? "Simulated demo" : (await loadSettings(app)).title;
}

export async function cardHeading(app: App, month: Month): Promise<string> {
  return `${truncate(await siteName(app), 32)} · ${monthName(month)}`;
}

async function loadBanner(app: App, status: LeagueStatus, month: Month): Promise<Banner> {
  return { site: await siteName(app), month: monthName(month), state: monthState(status, month) };
}

function placeIn<Row extends { rank: number; score: Score }>(board: Row[], row: Row): Place {
  const rival = board.find((other) => other !== row);
  const margin = rival ? row.score.multiplied - rival.score.multiplied : null;
  return { rank: row.rank, outOf: board.length, score: row.score, margin };
}

function standingOf(
  { teams, categories }: Standings,
  { kind, id }: Subject,
): Pick<Card, "team" | "detail" | "place"> {
  const team = kind === "team" && teams.find((candidate) => candidate.id === id);
  if (team) {
    const present = team.members.filter(({ retired }) => !retired);
    const detail = `${count(present.length, "member")} · ${count(team.score.units, "WU")}`;
    return { team: null, detail, place: placeIn(teams, team) };
  }
  for (const { name, members } of kind === "participant" ? categories : []) {
    const member = members.find((candidate) => candidate.participantId === id);
    if (!member) continue;
    const { displayName, multiplier } = member.hardware;
    return {
      team: { id: member.team.id, name: member.team.name },
      detail: `${truncate(name, 14)} · ${truncate(displayName, 22)} ${formatMultiplier(multiplier)}`,
      place: placeIn(members, member),
    };
  }
  return { team: null, detail: "", place: null };
}

export async function loadCard(app: App, subject: Subject, name: string): Promise<Card> {
  const status = await loadStatus(app);
  const { month } = status.featured;
  const standing = standingOf(rankSheet(await sheetOfRecord(app.db, month)), subject);
  const teamId = subject.kind === "team" ? subject.id : standing.team?.id;
  const look = teamId ? (await loadLooks(app.db, [teamId])).get(teamId) : undefined;
  return {
    ...(await loadBanner(app, status, month)),
    ...subject,
    ...standing,
    name,
    look: look ?? lookOf({ id: subject.id, name, colour: "grey" }),
  };
}

export async function loadBoardCard(app: App, month: Month): Promise<BoardCard> {
  const { teams } = rankSheet(await sheetOfRecord(app.db, month));
  const leaders = teams.slice(0, LEADERS_SHOWN);
  const looks = await loadLooks(
    app.db,
    leaders.map((team) => team.id),
  );
  return {
    ...(await loadBanner(app, await loadStatus(app), month)),
    teamCount: teams.length,
    leaders: leaders.map(({ id, name, rank, score }) => ({
      id,
      name,
      look: looks.get(id) ?? lookOf({ id, name }),
      rank,
      points: score.multiplied,
    })),
  };
}

/** For those who cannot see the image. */
export function describeCard({ name, place, site, month, unit = "points" }: Card): string {
  const standing = place
    ? `${isPlaced(place.rank, place.score.multiplied) ? ordinal(place.rank) : "unranked"}, ${formatNumber(place.score.multiplied)} ${unit}`
    : "not competing";
  return `${name}: ${standing}. ${site} · ${month}`;
}
