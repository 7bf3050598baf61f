import { boolean, date, index, integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { columns } from "@/db/columns";
import { stints } from "./ledger";

/** Derived: entries summed by stint and month ("2026-01"). */
export const monthlyTotals = pgTable(
  "monthly_totals",
  {
    stintId: integer()
      .notNull()
      .references(() => stints.id),
    month: text().notNull(),
    points: columns.points().notNull(),
    multiplied: columns.points().notNull(),
    units: columns.points().notNull(),
    /** Poll entries alone: the running total on which multiplied points are rounded. */
    polledPoints: columns.points().notNull(),
    estimated: boolean().notNull(),
    /** Its estimated points and WUs together, so that an estimate that is taken back leaves no mark. */
    estimatedAmount: columns.points().notNull().default(0),
  },
  (table) => [primaryKey({ columns: [table.stintId, table.month] }), index().on(table.month)],
);

/** Derived: entries summed by stint and UTC day. */
export const dailyTotals = pgTable(
  "daily_totals",
  {
    stintId: integer()
      .notNull()
      .references(() => stints.id),
    day: date().notNull(),
    points: columns.points().notNull(),
    multiplied: columns.points().notNull(),
    units: columns.points().notNull(),
    estimated: boolean().notNull(),
    /** Its estimated points and WUs together, so that an estimate that is taken back leaves no mark. */
    estimatedAmount: columns.points().notNull().default(0),
  },
  (table) => [primaryKey({ columns: [table.stintId, table.day] }), index().on(table.day)],
);
