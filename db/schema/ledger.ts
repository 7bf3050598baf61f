import { sql } from "drizzle-orm";
import {
  bigint,
  boolean,
  check,
  date,
  index,
  integer,
  pgTable,
  primaryKey,
  text,
  uniqueIndex,
} from "drizzle-orm/pg-core";
import { columns } from "../columns";
import { hardware, memberships, participants } from "./roster";

// Triggers (see the ledger_guards migration) keep readings, entries, adjustments and unscored
// gains append-only, keep stints from overlapping, and maintain the two rollups.

/** A name + passkey, from when a participant takes it up until they drop it, with its mark. */
export const identities = pgTable(
  "identities",
  {
    id: columns.id(),
    participantId: integer()
      .notNull()
      .references(() => participants.id),
    foldingName: text().notNull(),
    /** Null once dropped, and for an imported passkey that had been destroyed. */
    sealedPasskey: text(),
    /** Keyed hash of name + passkey, for uniqueness and sign-in. */
    digest: text(),
    startedAt: columns.instant().notNull(),
    endedAt: columns.instant(),
    /** The totals from which this ledger counts; `verify` accounts for everything above them. */
    startPoints: columns.points().notNull(),
    startUnits: integer().notNull(),
    markPoints: columns.points().notNull(),
    markUnits: integer().notNull(),
    /** Imported without a mark that can be trusted: the next reading becomes the mark. */
    awaitsMark: boolean().notNull().default(false),
    /** Everything earned before this time is accounted for. */
    settledAt: columns.instant().notNull(),
    markRoseAt: columns.instant().notNull(),
    lastReadAt: columns.instant().notNull(),
    lastReadPoints: columns.points().notNull(),
    /** The job that took the last reading, so that its repeat skips this row. */
    lastPollKey: text(),
    belowMarkSince: columns.instant(),
    failingSince: columns.instant(),
    lastFailure: text(),
  },
  (table) => [
    index().on(table.participantId),
    uniqueIndex("identities_one_open")
      .on(table.participantId)
      .where(sql`ended_at is null`),
    uniqueIndex("identities_digest_unique").on(table.digest),
    check(
      "identities_passkey_erased",
      sql`ended_at is null or (sealed_passkey is null and digest is null)`,
    ),
    check("identities_mark", sql`mark_points >= 0 and mark_units >= 0`),
  ],
);

export const readings = pgTable(
  "readings",
  {
    at: columns.instant().notNull(),
    points: columns.points().notNull(),
    identityId: integer()
      .notNull()
      .references(() => identities.id),
    units: integer().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.identityId, table.at] }),
    check("readings_totals", sql`points >= 0 and units >= 0`),
  ],
);

export const stints = pgTable(
  "stints",
  {
    id: columns.id(),
    membershipId: integer()
      .notNull()
      .references(() => memberships.id),
    identityId: integer()
      .notNull()
      .references(() => identities.id),
    hardwareId: integer()
      .notNull()
      .references(() => hardware.id),
    categoryKey: text().notNull(),
    multiplier: columns.multiplier().notNull(),
    startedAt: columns.instant().notNull(),
    endedAt: columns.instant(),
  },
  (table) => [
    index().on(table.membershipId, table.startedAt),
    index().on(table.identityId, table.endedAt),
    index().on(table.endedAt),
    uniqueIndex("stints_one_open")
      .on(table.membershipId)
      .where(sql`ended_at is null`),
    check("stints_order", sql`ended_at >= started_at`),
    check("stints_multiplier", sql`multiplier >= 1`),
  ],
);

export const entries = pgTable(
  "entries",
  {
    id: columns.bigId(),
    /** When it counts. An entry belongs to the UTC month of this time. */
    at: columns.instant().notNull(),
    recordedAt: columns.instant().notNull(),
    points: columns.points().notNull(),
    multiplied: columns.points().notNull(),
    units: integer().notNull(),
    stintId: integer()
      .notNull()
      .references(() => stints.id),
    estimated: boolean().notNull().default(false),
    cause: text({ enum: ["poll", "adjustment", "import", "reset"] }).notNull(),
  },
  (table) => [
    index().on(table.stintId, table.at),
    check("entries_cause", sql`cause in ('poll', 'adjustment', 'import', 'reset')`),
    check(
      "entries_polls_only_add",
      sql`cause <> 'poll' or (points >= 0 and multiplied >= points and units >= 0)`,
    ),
  ],
);

export const adjustments = pgTable(
  "adjustments",
  {
    entryId: bigint({ mode: "number" })
      .primaryKey()
      .references(() => entries.id),
    /** Chosen by the form, so that a double submit applies once. */
    requestKey: text().notNull().unique(),
    author: text().notNull(),
    reason: text().notNull(),
  },
  () => [check("adjustments_reason", sql`reason <> '' and author <> ''`)],
);

/** Movement of a mark that scored nothing. With the poll entries it accounts for every point. */
export const unscoredGains = pgTable(
  "unscored_gains",
  {
    id: columns.bigId(),
    identityId: integer()
      .notNull()
      .references(() => identities.id),
    at: columns.instant().notNull(),
    points: columns.points().notNull(),
    units: integer().notNull(),
    reason: text({ enum: ["outside", "discarded", "reanchored"] }).notNull(),
  },
  (table) => [index().on(table.identityId, table.at)],
);

export const holds = pgTable(
  "holds",
  {
    id: columns.id(),
    identityId: integer()
      .notNull()
      .references(() => identities.id),
    /** The gain was earned between these two times; `at` is that of the held reading. */
    since: columns.instant().notNull(),
    at: columns.instant().notNull(),
    readingPoints: columns.points().notNull(),
    gainPoints: columns.points().notNull(),
    gainUnits: integer().notNull(),
    state: text({ enum: ["open", "accepted", "discarded", "lapsed"] }).notNull(),
    resolvedAt: columns.instant(),
  },
  (table) => [
    uniqueIndex("holds_one_open")
      .on(table.identityId)
      .where(sql`state = 'open'`),
  ],
);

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
    units: integer().notNull(),
    /** Poll entries alone: the running total on which multiplied points are rounded. */
    polledPoints: columns.points().notNull(),
    estimated: boolean().notNull(),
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
    units: integer().notNull(),
    estimated: boolean().notNull(),
  },
  (table) => [primaryKey({ columns: [table.stintId, table.day] }), index().on(table.day)],
);
