import type { Queryable } from "@/db/client";
import { groupBy } from "@/lib/core/collections";
import { DAY_MS } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { monthOf, type Month, type MonthWindow } from "@/lib/scoring/calendar";
import { rankByScore, type Ranked } from "@/lib/scoring/rank";
import { isZeroScore, type Score, shownScore, sumScores } from "@/lib/scoring/score";
import { sheetOfRecord } from "../results/results";
import type { ScoreSheet } from "../sheet";
import { type LeagueStatus, loadStatus } from "../status";
import type { CorrectedGains } from "./gains";
import { loadRunningTally, type RunningTally, type Tally, type TallyLine, tallyOf } from "./tally";

/** A team, or a membership, with its score. */
export interface Contender {
  id: number;
  score: Score;
  /** The multiplied points that it had 24 hours ago. */
  dayBefore: number;
  /** A member's own line, or those of a team's members, past ones too. */
  lines: TallyLine[];
}

export type Place = Contender & Ranked;

export interface Scoreboard {
  window: MonthWindow;
  now: Date;
  totals: Score;
  estimated: boolean;
  teams: Place[];
  categories: Tally["categories"];
  /** Unranked, without those who left with nothing. */
  members: Member[];
  /** Every stay of the month, with or without a score. */
  lines: TallyLine[];
  /** Where the names of a month that is not running come from. */
  sheet?: ScoreSheet;
  /** Only while the month is running. */
  live?: { corrected: CorrectedGains; startedAt: number; stale: boolean };
}

export interface Member extends Contender {
  line: TallyLine;
}
export type MemberPlace = Member & Ranked;

function rank({ teamIds, categories, lines }: Tally): Omit<Scoreboard, "window" | "now"> {
  const known = new Set(teamIds);
  const members: Member[] = [];
  for (const line of lines) {
    const score = shownScore(line.balance);
    if (!known.has(line.teamId) || (line.retired && isZeroScore(score))) continue;
    const dayBefore = Math.max(0, line.balance.multiplied - (line.lastDay ?? 0));
    members.push({ id: line.membershipId, score, dayBefore, line, lines: [line] });
  }
  const byTeam = groupBy(members, ({ line }) => line.teamId);
  const teams = teamIds.map((id): Contender => {
    const own = byTeam.get(id) ?? [];
    return {
      id,
      score: sumScores(own.map(({ score }) => score)),
      dayBefore: own.reduce((sum, { dayBefore }) => sum + dayBefore, 0),
      lines: own.map(({ line }) => line),
    };
  });
  return {
    totals: sumScores(teams.map(({ score }) => score)),
    estimated: members.some(({ line }) => line.estimated),
    teams: rankByScore(teams),
    categories,
    members,
    lines,
  };
}

function liveBoard(
  { window, now, stale }: LeagueStatus,
  { corrected, ...tally }: RunningTally,
): Scoreboard {
  const firstJoin = tally.lines.reduce(
    (first, { since = first }) => Math.min(first, since),
    now.getTime(),
  );
  const startedAt = Math.max(window.opensAt.getTime(), firstJoin);
  return { window, now, live: { corrected, startedAt, stale }, ...rank(tally) };
}

/** A month's figures for the pages. `revision` is the sheet of an earlier result. */
export async function loadScoreboard(
  db: Queryable,
  status: LeagueStatus,
  month: Month,
  revision?: ScoreSheet,
): Promise<Scoreboard> {
  const { now } = status;
  if (!revision && status.running && month === status.window.month)
    return liveBoard(status, await loadRunningTally(db, month, now));
  const sheet = revision ?? (await sheetOfRecord(db, month));
  return { window: status.calendar(month), now, sheet, ...rank(tallyOf(sheet)) };
}

/** Sites that were between months when they were last read. */
const resting = new WeakSet<App>();

/** The home page's month. If one was running last time, it is tallied without waiting to know. */
export async function loadFeatured(app: App): Promise<{ status: LeagueStatus; board: Scoreboard }> {
  const now = app.clock();
  const [status, tally] = await Promise.all([
    loadStatus(app, now),
    resting.has(app) ? undefined : loadRunningTally(app.db, monthOf(now), now),
  ]);
  if (status.running) resting.delete(app);
  else resting.add(app);
  const board =
    status.running && tally
      ? liveBoard(status, tally)
      : await loadScoreboard(app.db, status, status.featured.month);
  return { status, board };
}

/** One category's board, or without one, that of everyone who is still playing. */
export function rankMembers({ members }: Scoreboard, categoryKey?: string): MemberPlace[] {
  return rankByScore(
    members.filter(
      ({ line }) => !line.retired && (categoryKey ?? line.categoryKey) === line.categoryKey,
    ),
  );
}

/** Places gained in 24 hours. Null until the month is that old, and once it has ended. */
export function movementOf(
  { live, now }: Scoreboard,
  place: Place,
  rivals: readonly Place[],
): number | null {
  if (!live || now.getTime() - live.startedAt <= DAY_MS) return null;
  // Before anyone had points all were first, and nobody has fallen from there.
  if (!rivals.some(({ dayBefore }) => dayBefore > 0)) return null;
  const wereAhead = rivals.reduce(
    (ahead, { dayBefore }) => ahead + Number(dayBefore > place.dayBefore),
    0,
  );
  return wereAhead + 1 - place.rank;
}

export function lastDayOf({ score, dayBefore }: Contender): number {
  return Math.max(0, score.multiplied - dayBefore);
}
