import { boolean, index, integer, jsonb, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { columns } from "../columns";
import { participants } from "./roster";

export const rigs = pgTable(
  "rigs",
  {
    id: columns.id(),
    participantId: integer()
      .notNull()
      .references(() => participants.id),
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
  (table) => [index().on(table.participantId)],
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
