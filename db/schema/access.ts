import { integer, pgTable, text } from "drizzle-orm/pg-core";
import { columns } from "../columns";

export const accounts = pgTable("accounts", {
  id: columns.id(),
  name: text().notNull(),
  nameKey: text().notNull().unique(),
  role: text({ enum: ["admin", "read-only"] }).notNull(),
  passwordHash: text().notNull(),
  /** Sessions carry it, so a new one ends them. */
  sessionStamp: text().notNull(),
  /** Whether the environment made the account, or only set the password of one that existed. */
  fromEnvironment: text({ enum: ["account", "password"] }),
  createdAt: columns.instant().notNull(),
});

/** Tokens that were signed out, until they would have expired anyway. */
export const endedSessions = pgTable("ended_sessions", {
  id: text().primaryKey(),
  expiresAt: columns.instant().notNull(),
});

export const rateLimits = pgTable("rate_limits", {
  key: text().primaryKey(),
  count: integer().notNull(),
  resetsAt: columns.instant().notNull(),
});
