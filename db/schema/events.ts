import { index, integer, json, jsonb, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { columns } from "../columns";
import { sources } from "./sources";

export const series = pgTable("series", {
  id: columns.id(),
  name: text().notNull(),
  description: text(),
  /** The points for first place, second, and so on. */
  scale: json().$type<number[]>().notNull(),
});

/** Names with the same `person` are ranked as one. */
export const seriesLinks = pgTable(
  "series_links",
  {
    seriesId: integer()
      .notNull()
      .references(() => series.id, { onDelete: "cascade" }),
    /** A source's kind, project and row. */
    account: text().notNull(),
    /** The account whose name stands for them all. */
    person: text().notNull(),
  },
  (table) => [primaryKey({ columns: [table.seriesId, table.account] })],
);

export const events = pgTable(
  "events",
  {
    id: columns.id(),
    name: text().notNull(),
    /** Markdown. */
    description: text(),
    /** The organiser's, in which its times are typed. */
    zone: text().notNull(),
    startsAt: columns.instant().notNull(),
    endsAt: columns.instant().notNull(),
    /** How long after the end credit still counts. */
    lateHours: integer().notNull(),
    secretUntil: columns.instant(),
    sourceId: integer()
      .notNull()
      .references(() => sources.id),
    entry: text({ enum: ["everyone", "sign-up", "teams"] }).notNull(),
    groups: json().$type<string[]>().notNull(),
    grouping: text({ enum: ["chosen", "dealt"] }).notNull(),
    minimums: json().$type<{ points?: number; units?: number; activeDays?: number }>().notNull(),
    /** Lowest first. */
    tiers: json().$type<{ name: string; points: number }[]>().notNull(),
    goal: columns.points(),
    seriesId: integer().references(() => series.id, { onDelete: "set null" }),
    createdAt: columns.instant().notNull(),
    deletedAt: columns.instant(),
    /** When names last had to be checked, which is worth a reading long before the start. */
    namesWantedAt: columns.instant(),
    /** When its start was noticed, and its groups were first dealt. */
    begunAt: columns.instant(),
    closedAt: columns.instant(),

    /** Every entrant is scored up to this reading. Null while all must be scored again. */
    scoredUntil: columns.instant(),
    /** Raised by whatever spoils a round of scoring that is under way. */
    version: integer().notNull().default(0),
    /** Derived: whole days without a reading. */
    unreadDays: json().$type<number[]>().notNull(),
    /** Derived: a Summary (lib/events/event.ts), so that no page has to count entrants. */
    summary: json().$type<object>().notNull(),
  },
  (table) => [index().on(table.endsAt)],
);

/** Append-only. An event's highest revision is its result. */
export const eventResults = pgTable(
  "event_results",
  {
    eventId: integer()
      .notNull()
      .references(() => events.id),
    revision: integer().notNull(),
    storedAt: columns.instant().notNull(),
    /** Public: what was missing at the close, or why it was corrected. */
    notes: jsonb().$type<string[]>().notNull(),
    /** ResultRows (lib/events/results.ts). They hold ids, so that a name can be erased. */
    rows: json().$type<unknown[]>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.eventId, table.revision] })],
);

/** A draw is never deleted. It gets its seed once, and can be annulled in public. */
export const draws = pgTable(
  "draws",
  {
    id: columns.id(),
    eventId: integer()
      .notNull()
      .references(() => events.id),
    publishedAt: columns.instant().notNull(),
    /** The published text, and its SHA-256. */
    list: text().notNull(),
    listDigest: text().notNull(),
    /** The holder of each ticket, from number 1. */
    entrantIds: json().$type<number[]>().notNull(),
    /** Each takes the next so many tickets. */
    pools: json().$type<{ name: string; prizes: number; tickets: number }[]>().notNull(),
    /** The SHA-256 of the donor file, and that file's time. */
    seed: text(),
    seedAt: columns.instant(),
    /** For each pool, its winning tickets and then some reserves. */
    drawn: json().$type<number[][]>(),
    annulledAt: columns.instant(),
    annulledBecause: text(),
  },
  (table) => [index().on(table.eventId)],
);
