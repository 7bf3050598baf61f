import type { Queryable } from "@/db/client";
import { groupBy } from "@/lib/core/collections";
import { DAY_MS, elapsedMs, floorTime } from "@/lib/core/time";
import { monthStart, type MonthWindow } from "@/lib/scoring/calendar";
import type { Score } from "@/lib/scoring/score";
import { loadGainColumns, type GainQuery } from "./gains";
import { bucketEnd, bucketStarts, type Resolution } from "./period";

export type Measure = Exclude<keyof Score, "units">;

export interface Race {
  resolution: Resolution;
  /** The beginning of its first day, then the end of each bucket so far. */
  times: Date[];
  /** The running total at each of those times. */
  totalsOf(ownerId: number, measure: Measure): number[];
}

/** Until then a line by days would have too few points. */
const HOURLY_FOR_MS = 3 * DAY_MS;

export async function loadRace(
  db: Queryable,
  /** Nobody has points until `startedAt`, whatever a reset has cancelled. */
  window: MonthWindow & { startedAt: Date },
  now: Date,
  by: GainQuery["by"],
  /** The teams or memberships to load, if not all. */
  ids?: number[],
): Promise<Race> {
  const until = now < window.endsAt ? now : window.endsAt;
  const opensAt = floorTime(window.startedAt, DAY_MS);
  const resolution = elapsedMs(opensAt, until) <= HOURLY_FOR_MS ? "hour" : "day";
  const gains = await loadGainColumns(db, {
    resolution,
    from: monthStart(window.month),
    to: window.endsAt,
    by,
    of: ids && { kind: by, ids },
  });
  const rowsByOwner = groupBy([...gains.ownerId.keys()], (row) => gains.ownerId[row]);
  const ends = bucketStarts(resolution, opensAt, until).map((start) =>
    bucketEnd(resolution, start),
  );
  const edges = [opensAt, ...ends].map(Number);
  const times = [opensAt, ...ends.map((end) => (end > until ? until : end))];
  const isUnderWay = times.map((time) => time > window.startedAt);
  return {
    resolution,
    times,
    totalsOf(ownerId, measure) {
      const gained = times.map(() => 0);
      for (const row of rowsByOwner.get(ownerId) ?? []) {
        const slot = edges.findIndex((edge) => (gains.start[row] ?? 0) < edge);
        if (slot >= 0) gained[slot] = (gained[slot] ?? 0) + (gains[measure][row] ?? 0);
      }
      let total = 0;
      return gained.map((gain, slot) => {
        total += gain;
        return isUnderWay[slot] ? Math.max(0, total) : 0;
      });
    },
  };
}
