import { sql } from "drizzle-orm";
import {
  boolean,
  check,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
} from "drizzle-orm/pg-core";
import { columns } from "../columns";
import { entrants } from "./entrants";
import { participants } from "./roster";

export const rigs = pgTable(
  "rigs",
  {
    id: columns.id(),
    /** A rig belongs to a participant or to an event's entrant. */
    participantId: integer().references(() => participants.id),
    entrantId: integer().references(() => entrants.id),
    /** Never public: people name rigs after their hosts. */
    name: text().notNull(),
    tokenHash: text().notNull().unique(),
    isPublic: boolean().notNull(),
    createdAt: columns.instant().notNull(),
    lastSeenAt: columns.instant(),
    lastFoldingAt: columns.instant(),
    /** The newest RigReport (lib/rigs/report.ts). */
    report: jsonb().$type<object>(),
  },
  (table) => [
    index().on(table.participantId),
    index().on(table.entrantId),
    check("rigs_one_owner", sql`num_nonnulls(participant_id, entrant_id) = 1`),
  ],
);

export const rigUnits = pgTable(
  "rig_units",
  {
    rigId: integer()
      .notNull()
      .references(() => rigs.id, { onDelete: "cascade" }),
    /** Project, run, clone and generation. */
    label: text().notNull(),
    assignedAt: columns.instant().notNull(),
    endedAt: columns.instant().notNull(),
    outcome: text().notNull(),
    credit: columns.points(),
  },
  (table) => [primaryKey({ columns: [table.rigId, table.label, table.assignedAt] })],
);

/** The PPD that a rig reported, summed by hour. */
export const rigHours = pgTable(
  "rig_hours",
  {
    rigId: integer()
      .notNull()
      .references(() => rigs.id, { onDelete: "cascade" }),
    hour: columns.instant().notNull(),
    samples: integer().notNull(),
    ppdSum: columns.points().notNull(),
  },
  (table) => [primaryKey({ columns: [table.rigId, table.hour] })],
);

/** What Folding@home says of the projects that rigs have named, and when it was asked. */
export const projects = pgTable(
  "projects",
  {
    /** Folding@home's number. */
    id: integer().primaryKey(),
    /** A ProjectText (lib/sources/types.ts). Null until there is one. */
    text: jsonb().$type<object>(),
    attempts: integer().notNull(),
    askedAt: columns.instant().notNull(),
    /** Whose allowance the last question counts against: a participant's id, or minus an entrant's. */
    askedFor: integer().notNull(),
    /** Null once the text is here. */
    askAgainAt: columns.instant(),
  },
  (table) => [index().on(table.askedAt)],
);
