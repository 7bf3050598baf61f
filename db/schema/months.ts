import {
  bigint,
  boolean,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
} from "drizzle-orm/pg-core";
import { columns } from "../columns";

/** A month that has opened. Its opening is stored so that a new start day leaves it alone. */
export const months = pgTable("months", {
  month: text().primaryKey(),
  opensAt: columns.instant().notNull(),
  closedAt: columns.instant(),
  /** Entries arrived after the close, and no revision has them yet. */
  needsRevision: boolean().notNull().default(false),
  /** MonthLabels (lib/league/labels.ts): the names at its end, if any changed before the close. */
  labels: jsonb().$type<object>(),
  /** A reset cancelled whatever the stints up to this one earn in the month. */
  resetThroughStintId: integer(),
});

/** Append-only. A month's highest revision is its result. */
export const results = pgTable(
  "results",
  {
    month: text()
      .notNull()
      .references(() => months.month),
    revision: integer().notNull(),
    kind: text({ enum: ["saved", "close", "correction", "import"] }).notNull(),
    storedAt: columns.instant().notNull(),
    /** Public: what was missing at the close, or why it was corrected. */
    notes: jsonb().$type<string[]>().notNull(),
    /** The newest ledger entry that the sheet includes. */
    lastEntryId: bigint({ mode: "number" }).notNull(),
    /** A ScoreSheet (lib/standings/sheet.ts). */
    sheet: jsonb().$type<object>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.month, table.revision] })],
);

/** Derived: who ranked where in each closed month, so that no page has to open every sheet. */
export const placings = pgTable(
  "placings",
  {
    month: text()
      .notNull()
      .references(() => months.month),
    kind: text({ enum: ["team", "participant"] }).notNull(),
    subjectId: integer().notNull(),
    name: text().notNull(),
    /** A participant's category. */
    board: text(),
    rank: integer().notNull(),
    outOf: integer().notNull(),
    points: columns.points().notNull(),
    multiplied: columns.points().notNull(),
    units: columns.points().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.kind, table.subjectId, table.month] }),
    index().on(table.rank, table.month),
    index().on(table.kind, table.multiplied),
    index().on(table.kind, table.units),
  ],
);
