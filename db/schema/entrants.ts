import { sql } from "drizzle-orm";
import { boolean, index, integer, json, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { columns } from "../columns";
import { events } from "./events";

// A trigger keeps entries, decisions and rulings append-only.

/** A counter in one event. Where everyone competes, it gets its row when it first moves. */
export const entrants = pgTable(
  "entrants",
  {
    id: columns.id(),
    eventId: integer()
      .notNull()
      .references(() => events.id),
    /** That of its counter, which may not exist yet. */
    key: text().notNull(),
    counterId: integer(),
    name: text().notNull(),
    signedUpAt: columns.instant(),
    /** Private. */
    contact: text(),
    /** A place in the event's groups. */
    group: integer(),
    /** Their points a day when they were dealt out. */
    weight: columns.points().notNull().default(0),
    isDisqualified: boolean().notNull().default(false),

    // The rest is derived.
    /** In the standings. */
    isListed: boolean().notNull(),
    points: columns.points().notNull().default(0),
    units: columns.points().notNull().default(0),
    activeDays: integer().notNull().default(0),
    excusedDays: integer().notNull().default(0),
    qualified: boolean().notNull().default(false),
    /** Days (lib/scoring/events/tally.ts). */
    days: json().$type<object>(),
    /** The newest Checkpoint (lib/scoring/replay/facts.ts), and its time. */
    checkpoint: json().$type<object>(),
    checkpointAt: columns.instant(),
    /** A reading that shows no change may still alter their score. */
    isUnsettled: boolean().notNull().default(false),
    /** The open Questions, if there are any. */
    questions: json().$type<object[]>(),
  },
  (table) => [
    uniqueIndex("entrants_key").on(table.eventId, table.key),
    index("entrants_standings")
      .on(table.eventId, table.points.desc().nullsFirst(), table.id)
      .where(sql`is_listed`),
    index("entrants_asked")
      .on(table.eventId)
      .where(sql`questions is not null`),
  ],
);

/** The ledger of events. A row with a reason is a movement of the total that scored nothing. */
export const eventEntries = pgTable(
  "event_entries",
  {
    readingAt: columns.instant().notNull(),
    at: columns.instant().notNull(),
    points: columns.points().notNull(),
    /** Without a foreign key, as with the readings. */
    entrantId: integer().notNull(),
    units: integer().notNull(),
    estimated: boolean().notNull(),
    reason: text({ enum: ["outside", "unassigned", "discarded", "reanchored", "returned"] }),
    /** Set if it amends what an earlier replay had entered: the kind of fact that made it do so. */
    amendment: text({ enum: ["reading", "decision", "change"] }),
  },
  (table) => [index().on(table.entrantId, table.readingAt)],
);

/** The newest on a question stands; one without a choice undoes those before. */
export const eventDecisions = pgTable(
  "event_decisions",
  {
    id: columns.id(),
    entrantId: integer()
      .notNull()
      .references(() => entrants.id),
    /** The Question as it was asked. */
    question: json().$type<object>().notNull(),
    choice: text({ enum: ["accept", "discard", "reanchor", "dismiss", "count"] }),
    decidedAt: columns.instant().notNull(),
    author: text().notNull(),
    reason: text(),
  },
  (table) => [index().on(table.entrantId)],
);

/** What the organiser has ruled, with a public reason. */
export const rulings = pgTable(
  "rulings",
  {
    id: columns.id(),
    eventId: integer()
      .notNull()
      .references(() => events.id),
    entrantId: integer()
      .notNull()
      .references(() => entrants.id),
    kind: text({ enum: ["correction", "disqualification", "reinstatement"] }).notNull(),
    points: columns.points().notNull(),
    units: integer().notNull(),
    activeDays: integer().notNull(),
    reason: text().notNull(),
    author: text().notNull(),
    at: columns.instant().notNull(),
    /** Chosen by the form, so that a double submit applies once. */
    requestKey: text().notNull().unique(),
  },
  (table) => [index().on(table.eventId), index().on(table.entrantId)],
);

/** A later sign-up under a name that had been entered, until the organiser settles it. */
export const claims = pgTable(
  "claims",
  {
    id: columns.id(),
    entrantId: integer()
      .notNull()
      .references(() => entrants.id),
    at: columns.instant().notNull(),
    contact: text(),
    /** By name, since the event's groups can be put in another order. */
    group: text(),
  },
  (table) => [index().on(table.entrantId)],
);
