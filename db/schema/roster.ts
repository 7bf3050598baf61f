import { sql } from "drizzle-orm";
import {
  boolean,
  check,
  index,
  integer,
  jsonb,
  pgTable,
  text,
  uniqueIndex,
} from "drizzle-orm/pg-core";
import { columns } from "../columns";

const MAKES = ["AMD", "INTEL", "NVIDIA"] as const;
const TYPES = ["CPU", "GPU"] as const;

// Hardware, teams and participants are deleted by setting deletedAt: history still names them.

export const hardware = pgTable(
  "hardware",
  {
    id: columns.id(),
    name: text().notNull(),
    /** The name in lower case. Postgres's lower() knows only ASCII in the C locale. */
    nameKey: text().notNull(),
    displayName: text().notNull(),
    make: text({ enum: MAKES }).notNull(),
    type: text({ enum: TYPES }).notNull(),
    multiplier: columns.multiplier().notNull(),
    averagePpd: columns.points().notNull(),
    source: text({ enum: ["lars", "manual"] }).notNull(),
    /** How many WUs LARS averaged over. */
    samples: integer(),
    /** In use, but gone from the LARS feed. */
    unlisted: boolean().notNull().default(false),
    deletedAt: columns.instant(),
  },
  (table) => [
    uniqueIndex("hardware_name_unique")
      .on(table.nameKey)
      .where(sql`deleted_at is null`),
    check("hardware_figures", sql`multiplier >= 1 and average_ppd >= 1`),
    check("hardware_names", sql`name <> '' and display_name <> ''`),
  ],
);

export const multiplierHistory = pgTable(
  "multiplier_history",
  {
    id: columns.bigId(),
    hardwareId: integer()
      .notNull()
      .references(() => hardware.id),
    at: columns.instant().notNull(),
    multiplier: columns.multiplier().notNull(),
    averagePpd: columns.points().notNull(),
  },
  (table) => [index().on(table.hardwareId, table.at)],
);

export const teams = pgTable(
  "teams",
  {
    id: columns.id(),
    name: text().notNull(),
    nameKey: text().notNull(),
    description: text(),
    forumLink: text(),
    /** Names from lib/core/team-look.ts. Null until the organiser chooses. */
    colour: text(),
    emblem: text(),
    createdAt: columns.instant().notNull(),
    deletedAt: columns.instant(),
  },
  (table) => [
    uniqueIndex("teams_name_unique")
      .on(table.nameKey)
      .where(sql`deleted_at is null`),
    check("teams_name", sql`name <> ''`),
  ],
);

export const categories = pgTable(
  "categories",
  {
    key: text().primaryKey(),
    name: text().notNull(),
    /** Null permits any. */
    make: text({ enum: MAKES }),
    type: text({ enum: TYPES }),
    slots: integer().notNull(),
    position: integer().notNull(),
  },
  () => [check("categories_slots", sql`slots >= 0`)],
);

/** Team, category, hardware and passkey are not here: the open stint has them. */
export const participants = pgTable(
  "participants",
  {
    id: columns.id(),
    displayName: text().notNull(),
    profileLink: text(),
    liveStatsLink: text(),
    deletedAt: columns.instant(),
  },
  () => [check("participants_name", sql`display_name <> ''`)],
);

/** One unbroken stay in a team. A score belongs to it, so a mover starts at zero. */
export const memberships = pgTable(
  "memberships",
  {
    id: columns.id(),
    participantId: integer()
      .notNull()
      .references(() => participants.id),
    teamId: integer()
      .notNull()
      .references(() => teams.id),
    captain: boolean().notNull().default(false),
    joinedAt: columns.instant().notNull(),
    leftAt: columns.instant(),
  },
  (table) => [
    index().on(table.participantId),
    index().on(table.teamId),
    uniqueIndex("memberships_one_open")
      .on(table.participantId)
      .where(sql`left_at is null`),
    uniqueIndex("memberships_one_captain")
      .on(table.teamId)
      .where(sql`captain and left_at is null`),
    check("memberships_order", sql`left_at >= joined_at`),
  ],
);

/** A move, swap or retirement, with what it takes to undo it within its month. */
export const transfers = pgTable("transfers", {
  id: columns.id(),
  kind: text({ enum: ["move", "swap", "retirement"] }).notNull(),
  at: columns.instant().notNull(),
  /** Departures (lib/league/participants/transfers.ts). */
  departures: jsonb().$type<object[]>().notNull(),
});
