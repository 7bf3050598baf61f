import { sql } from "drizzle-orm";
import { boolean, index, integer, json, pgTable, text } from "drizzle-orm/pg-core";
import { columns } from "../columns";

/** Derived: the items of "What happened". They hold ids, so that names are always today's. */
export const happenings = pgTable(
  "happenings",
  {
    /** The same whenever it is derived again. */
    key: text().primaryKey(),
    kind: text({
      enum: [
        "lead",
        "overtake",
        "best",
        "milestone",
        "streak",
        "join",
        "move",
        "intake",
        "correction",
        "reset",
        "result",
      ],
    }).notNull(),
    /** The month that it is about. */
    month: text().notNull(),
    at: columns.instant().notNull(),
    /** Later than `at` for a lead that had to hold first. */
    knownAt: columns.instant().notNull(),
    /** On the league's list. The others are only on those of their team and participant. */
    headline: boolean().notNull(),
    teamId: integer(),
    participantId: integer(),
    /** Who was passed, or the team that a mover left. */
    otherTeamId: integer(),
    otherParticipantId: integer(),
    categoryKey: text(),
    /** Points, a place, days or people, by kind. */
    figure: columns.points(),
    /** A correction's public reason. */
    note: text(),
    /** A doubted item is hidden until it has been derived again. */
    state: text({ enum: ["standing", "doubted", "withdrawn"] }).notNull(),
    withdrawals: integer().notNull(),
    /** When it was last withdrawn, brought back or reworded. */
    revisedAt: columns.instant(),
  },
  (table) => [
    index().on(table.at, table.key),
    index("happenings_headlines")
      .on(table.at, table.key)
      .where(sql`headline and state = 'standing'`),
    index().on(table.teamId, table.at),
    index().on(table.participantId, table.at),
    index()
      .on(table.otherTeamId)
      .where(sql`other_team_id is not null`),
    index()
      .on(table.otherParticipantId)
      .where(sql`other_participant_id is not null`),
    index("happenings_doubted")
      .on(table.state)
      .where(sql`state = 'doubted'`),
    index()
      .on(table.revisedAt)
      .where(sql`revised_at is not null`),
  ],
);

/** Derived: what lets a month's happenings be brought up to date without reading all history. */
export const happeningMonths = pgTable("happening_months", {
  month: text().primaryKey(),
  /** Every Lead (lib/scoring/happenings/leads.ts), told or not. */
  leads: json().$type<object[]>(),
  /** Each participant's Career (lib/scoring/happenings/feats.ts) at its end. */
  careers: json().$type<object>(),
});
