import { min } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { stints } from "@/db/schema/ledger";
import { DAY_MS, elapsedMs, latest } from "@/lib/core/time";
import { stintOverlaps } from "@/lib/ledger/stints";
import type { MonthWindow } from "@/lib/scoring/calendar";
import { ZERO_SCORE } from "@/lib/scoring/score";
import { forecast, type Forecast, type Runner } from "./forecast";
import { loadRecentGains, PACE_SPAN_MS, type MemberGains, type RecentGains } from "./recent-gains";
import type { ScoreSheet } from "./sheet";
import { addToSheet, rankSheet, type Standings, type TeamStanding } from "./standings";

export interface TeamMomentum extends RecentGains, Forecast {
  /** Places gained over 24 hours; null until the month is that old. */
  movement: number | null;
}

/** A pace needs a day of data. */
const SHORTEST_PACE_SPAN_MS = DAY_MS;

/** The standings as they were without these gains. */
export function standingsBefore(
  sheet: ScoreSheet,
  gains: MemberGains[],
  span: keyof RecentGains,
): Standings {
  return rankSheet(
    addToSheet(
      sheet,
      new Map(gains.map((gain) => [gain.membershipId, { ...ZERO_SCORE, multiplied: -gain[span] }])),
    ),
  );
}

/** With stale data a pace would be too low, so there is no forecast. */
export async function loadMomentum(
  db: Queryable,
  sheet: ScoreSheet,
  window: MonthWindow,
  now: Date,
  stale: boolean,
): Promise<Map<number, TeamMomentum>> {
  const [gains, [first]] = await Promise.all([
    loadRecentGains(db, window, now),
    db
      .select({ at: min(stints.startedAt) })
      .from(stints)
      .where(stintOverlaps(window.opensAt, window.endsAt)),
  ]);
  const runningMs = elapsedMs(latest(window.opensAt, first?.at ?? now), now);
  const paceDays =
    runningMs >= SHORTEST_PACE_SPAN_MS && !stale
      ? Math.min(runningMs, PACE_SPAN_MS) / DAY_MS
      : null;
  const byMembership = new Map(gains.map((gain) => [gain.membershipId, gain]));
  const sum = (
    members: TeamStanding["members"],
    key: Exclude<keyof MemberGains, "membershipId">,
  ): number =>
    members.reduce(
      (points, member) => points + (byMembership.get(member.membershipId)?.[key] ?? 0),
      0,
    );
  const runnerOf = ({ name, score, members }: TeamStanding): Runner => ({
    name,
    score: score.multiplied,
    pace: paceDays && sum(members, "earnedInPaceSpan") / paceDays,
  });

  const { teams } = rankSheet(sheet);
  const ranksYesterday = new Map(
    standingsBefore(sheet, gains, "lastDay").teams.map((team) => [team.id, team.rank]),
  );
  return new Map(
    teams.map((team) => {
      const everyone = [...team.members, ...team.retired];
      const above = teams.findLast((other) => other.rank < team.rank);
      const momentum = {
        lastHour: sum(everyone, "lastHour"),
        lastDay: sum(everyone, "lastDay"),
        today: sum(everyone, "today"),
        movement:
          runningMs > DAY_MS ? (ranksYesterday.get(team.id) ?? team.rank) - team.rank : null,
        ...forecast(
          runnerOf(team),
          above && runnerOf(above),
          elapsedMs(now, window.endsAt) / DAY_MS,
        ),
      };
      return [team.id, momentum];
    }),
  );
}
