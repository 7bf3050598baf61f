import { and, desc, gt, gte, inArray, lte, sql, type SQL } from "drizzle-orm";
import { rigHours, rigUnits } from "@/db/schema/rigs";
import { groupBy } from "@/lib/core/collections";
import { DAY_MS, elapsedMs, HOUR_MS, shift } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";

export interface RecentUnit {
  label: string;
  outcome: string;
  credit: number | null;
  endedAt: Date;
  pointsPerHour: number | null;
}

/** The mean of the PPD reported over about the last hour, day and week. */
export type AveragePpd = Record<"hour" | "day" | "week", number | null>;

const RECENT_UNITS = 5;

export async function loadRecentUnits(
  app: App,
  rigIds: number[],
): Promise<Map<number, RecentUnit[]>> {
  const position = sql<number>`row_number() over (partition by ${rigUnits.rigId} order by ${rigUnits.endedAt} desc)`;
  const { rigId, label, outcome, credit, assignedAt, endedAt } = rigUnits;
  const numbered = app.db
    .select({
      rigId,
      label,
      outcome,
      credit,
      assignedAt,
      endedAt,
      position: position.as("position"),
    })
    .from(rigUnits)
    .where(inArray(rigId, rigIds))
    .as("numbered");
  const rows = await app.db
    .select()
    .from(numbered)
    .where(lte(numbered.position, RECENT_UNITS))
    .orderBy(desc(numbered.endedAt));
  const units = rows.map((row) => {
    const hours = elapsedMs(row.assignedAt, row.endedAt) / HOUR_MS;
    return { ...row, pointsPerHour: row.credit && hours > 0 ? row.credit / hours : null };
  });
  return groupBy(units, (unit) => unit.rigId);
}

export async function loadAverages(
  app: App,
  rigIds: number[],
  now: Date,
): Promise<Map<number, AveragePpd>> {
  const meanOver = (spanMs: number): SQL<number | null> => {
    const recent = gt(rigHours.hour, shift(now, -spanMs));
    return sql`sum(${rigHours.ppdSum}) filter (where ${recent}) / sum(${rigHours.samples}) filter (where ${recent})`.mapWith(
      Number,
    );
  };
  const rows = await app.db
    .select({
      rigId: rigHours.rigId,
      hour: meanOver(1.5 * HOUR_MS),
      day: meanOver(DAY_MS),
      week: meanOver(7 * DAY_MS),
    })
    .from(rigHours)
    .where(and(inArray(rigHours.rigId, rigIds), gte(rigHours.hour, shift(now, -7 * DAY_MS))))
    .groupBy(rigHours.rigId);
  return new Map(rows.map(({ rigId, ...averages }) => [rigId, averages]));
}
