import type { Queryable } from "@/db/client";
import { DAY_MS, elapsedMs, floorTime, HOUR_MS, shift } from "@/lib/core/time";
import { MOST_DAYS, project, type Projection } from "@/lib/scoring/projection";
import { loadEarnedAfter } from "./gains";
import type { Contender, Scoreboard } from "./scoreboard";

/** Multiplied points earned by folding. */
export interface Pace {
  lastHour: number;
  today: number;
  /** Null in the month's first two days, and while the figures are stale. */
  projection: Projection | null;
}

export function daysLeft({ now, window }: Scoreboard): number {
  return elapsedMs(now, window.endsAt) / DAY_MS;
}

/** A newcomer's mean stands in for the days before they joined. */
function dailyPoints(earnedAfter: number[], daysPlayed: number, days: number): number[] {
  const known = Math.min(daysPlayed, days);
  const mean = known > 0 ? (earnedAfter[known - 1] ?? 0) / known : 0;
  return Array.from({ length: days }, (_, ago) =>
    ago < known ? (earnedAfter[ago] ?? 0) - (earnedAfter[ago - 1] ?? 0) : mean,
  );
}

/** By the contender's id. Empty unless the month is running. Only present members carry a pace on. */
export async function loadPaces(
  db: Queryable,
  board: Scoreboard,
  contenders: readonly Contender[],
): Promise<Map<number, Pace>> {
  const { live, now, window } = board;
  if (!live || contenders.length === 0) return new Map();
  const daysSince = (time: number): number =>
    Math.floor((now.getTime() - Math.max(time, live.startedAt)) / DAY_MS);
  const dayEdges = Array.from({ length: MOST_DAYS }, (_, ago) => shift(now, -(ago + 1) * DAY_MS));
  const earned = await loadEarnedAfter(
    db,
    window.month,
    live.corrected,
    contenders.flatMap(({ lines }) => lines.map((line) => line.membershipId)),
    [shift(now, -HOUR_MS), shift(floorTime(now, DAY_MS), -1), ...dayEdges],
  );
  return new Map(
    contenders.map(({ id, score, lines }) => {
      const firstJoin = Math.min(...lines.map(({ since = 0 }) => since), now.getTime());
      const days = Array<number>(Math.min(MOST_DAYS, daysSince(firstJoin))).fill(0);
      const pace = { lastHour: 0, today: 0 };
      for (const { membershipId, retired, since = 0 } of lines) {
        const [lastHour = 0, today = 0, ...earnedAfter] = earned.get(membershipId) ?? [];
        pace.lastHour += lastHour;
        pace.today += today;
        if (retired) continue;
        dailyPoints(earnedAfter, daysSince(since), days.length).forEach(
          (points, ago) => (days[ago] = (days[ago] ?? 0) + points),
        );
      }
      return [
        id,
        {
          ...pace,
          projection: live.stale ? null : project(score.multiplied, days, daysLeft(board)),
        },
      ];
    }),
  );
}
