import {
  boolean,
  integer,
  json,
  pgTable,
  primaryKey,
  text,
  uniqueIndex,
} from "drizzle-orm/pg-core";
import { columns } from "../columns";

// What events are scored from. A trigger keeps the times and the readings append-only.
// Tables that take thousands of rows an hour have no foreign keys, which would double their cost.

/** A list that is followed: the members of a team, or some whole teams. Events share it. */
export const sources = pgTable("sources", {
  id: columns.id(),
  /** Its whole address as text. */
  key: text().notNull().unique(),
  kind: text({ enum: ["folding", "boinc"] }).notNull(),
  url: text().notNull(),
  of: text({ enum: ["members", "teams"] }).notNull(),
  teams: json().$type<number[]>().notNull(),
  project: text().notNull(),
  teamName: text(),
  /** The newest of its times. */
  readAt: columns.instant(),
  /** A Size (lib/sources/lists/size.ts). */
  size: json().$type<{ rows: number }>(),
  failure: text(),
  failingSince: columns.instant(),
});

/** When a source was read. For a file, that is its own time stamp. */
export const sourceTimes = pgTable(
  "source_times",
  {
    sourceId: integer()
      .notNull()
      .references(() => sources.id),
    at: columns.instant().notNull(),
  },
  (table) => [primaryKey({ columns: [table.sourceId, table.at] })],
);

/** One row of a source. Its first totals are a fact, and its present ones repeat its newest reading. */
export const sourceCounters = pgTable(
  "source_counters",
  {
    id: columns.id(),
    sourceId: integer().notNull(),
    firstAt: columns.instant().notNull(),
    firstPoints: columns.points().notNull(),
    points: columns.points().notNull(),
    movedAt: columns.instant(),
    firstUnits: integer(),
    units: integer(),
    isPresent: boolean().notNull(),
    /** A Folding name, or an id. */
    key: text().notNull(),
    /** Where the key is an id. Empty once the account has been deleted. */
    name: text(),
  },
  (table) => [uniqueIndex("source_counters_key").on(table.sourceId, table.key)],
);

/** Stored only where something changed. Null points mean that the row was missing. */
export const sourceReadings = pgTable(
  "source_readings",
  {
    at: columns.instant().notNull(),
    points: columns.points(),
    counterId: integer().notNull(),
    units: integer(),
  },
  (table) => [primaryKey({ columns: [table.counterId, table.at] })],
);
