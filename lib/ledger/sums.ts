import { sql, type AnyColumn, type SQL } from "drizzle-orm";
import { entries } from "@/db/schema/ledger";

type ScoreColumns = Record<"points" | "multiplied" | "units", AnyColumn>;

export function total(column: AnyColumn | SQL): SQL<number> {
  return sql`coalesce(sum(${column}), 0)`.mapWith(Number);
}

/** Selects the summed Score of entries or of a rollup. */
export function scoreSums(table: ScoreColumns): Record<keyof ScoreColumns, SQL<number>> {
  return {
    points: total(table.points),
    multiplied: total(table.multiplied),
    units: total(table.units),
  };
}

/** Whether any of these entries is an estimate that has not been taken back. */
export const hasEstimate = sql<boolean>`coalesce(sum(${entries.points} + ${entries.units}) filter (where ${entries.estimated}), 0) <> 0`;
