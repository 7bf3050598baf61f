import { and, eq, gt, gte, inArray, lt, min, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entries, stints } from "@/db/schema/ledger";
import { DAY_MS, elapsedMs, floorTime, HOUR_MS, latest, shift } from "@/lib/core/time";
import { total } from "@/lib/ledger/sums";
import { monthStart, type MonthWindow } from "@/lib/scoring/calendar";
import { ZERO_SCORE } from "@/lib/scoring/score";
import { forecast, type Forecast, type Runner } from "./forecast";
import { stintOverlaps } from "./load-sheet";
import type { ScoreSheet } from "./sheet";
import { addToSheet, rankSheet, type Standings, type TeamStanding } from "./standings";

/** Multiplied points. */
export interface RecentGains {
  lastHour: number;
  lastDay: number;
  today: number;
}

export interface TeamMomentum extends RecentGains, Forecast {
  /** Places gained over 24 hours; null until the month is that old. */
  movement: number | null;
}

/** A pace is measured over three days, and needs one. */
const PACE_SPAN_MS = 3 * DAY_MS;
const SHORTEST_PACE_SPAN_MS = DAY_MS;

type MemberGains = RecentGains & { membershipId: number; earnedInPaceSpan: number };

export async function loadRecentGains(
  db: Queryable,
  window: MonthWindow,
  now: Date,
  membershipIds?: number[],
): Promise<MemberGains[]> {
  const sumIf = (condition: SQL): SQL<number> =>
    total(sql`case when ${condition} then ${entries.multiplied} end`);
  const start = monthStart(window.month);
  return db
    .select({
      membershipId: stints.membershipId,
      lastHour: sumIf(gt(entries.at, shift(now, -HOUR_MS))),
      lastDay: sumIf(gt(entries.at, shift(now, -DAY_MS))),
      today: sumIf(gte(entries.at, floorTime(now, DAY_MS))),
      earnedInPaceSpan: sumIf(inArray(entries.cause, ["poll", "import"])),
    })
    .from(stints)
    .innerJoin(entries, eq(entries.stintId, stints.id))
    .where(
      and(
        stintOverlaps(start, window.endsAt),
        membershipIds && inArray(stints.membershipId, membershipIds),
        gte(entries.at, latest(start, shift(now, -PACE_SPAN_MS))),
        lt(entries.at, window.endsAt),
      ),
    )
    .groupBy(stints.membershipId);
}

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
