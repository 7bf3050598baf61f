import { sql } from "drizzle-orm";
import {
  bigint,
  boolean,
  check,
  index,
  integer,
  json,
  pgTable,
  primaryKey,
  text,
  uniqueIndex,
} from "drizzle-orm/pg-core";
import { columns } from "../columns";
import { hardware, memberships, participants } from "./roster";

// Triggers (see the migrations) keep readings, entries, adjustments and unscored gains
// append-only, keep stints from overlapping, and maintain the rollups in totals.ts.

/**
 * A name + passkey, from when a participant takes it up until they drop it. Its marks and their
 * times are derived: they say where the last replay ended.
 */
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
    /** The newest Checkpoint (lib/scoring/replay/facts.ts). Null until the first replay. */
    checkpoint: json().$type<object>(),
    /** The points are accounted for further than the WUs. */
    unitsPending: boolean().notNull().default(false),
    /** Whether it was earning in earnest when the mark last rose. */
    wasFolding: boolean().notNull().default(false),
    /** A Series (lib/ledger/series.ts), for totals that are not stored as upstream gives them. */
    series: json().$type<object>(),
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
    /** Null if they could not be read, or were not asked for. */
    units: integer(),
    /** The Limits in force, on the first reading after they change. */
    limits: json().$type<object>(),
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
    /** That of its hardware when it started. Null in imported stints, and those that ended before format 3. */
    averagePpd: columns.points(),
    /** It began with a reset for which no usable reading could be had. */
    afterBlindReset: boolean().notNull().default(false),
    /** An undone stint never happened: its entries sum to nothing. */
    undoneAt: columns.instant(),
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
    /** The reading that a replay derived it from. */
    readingAt: columns.instant(),
    /** Set if it amends what an earlier replay had entered: the kind of fact that made it do so. */
    amendment: text({ enum: ["reading", "decision", "change", "clock"] }),
  },
  (table) => [
    index().on(table.stintId, table.at),
    // For everyone's last 24 hours.
    index().on(table.at),
    check("entries_cause", sql`cause in ('poll', 'adjustment', 'import', 'reset')`),
    check(
      "entries_polls_only_add",
      sql`cause <> 'poll' or amendment is not null or (points >= 0 and multiplied >= points and units >= 0)`,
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
    reason: text({
      enum: ["outside", "unassigned", "discarded", "reanchored", "returned"],
    }).notNull(),
    readingAt: columns.instant(),
  },
  (table) => [
    index().on(table.identityId, table.at),
    index().on(table.identityId, table.readingAt),
  ],
);
