import { index, integer, pgTable, text } from "drizzle-orm/pg-core";
import { columns } from "../columns";
import { participants } from "./roster";

export const jobRuns = pgTable(
  "job_runs",
  {
    /** Such as "close:2026-01". A key that is done is never run again. */
    key: text().primaryKey(),
    kind: text().notNull(),
    status: text({ enum: ["queued", "running", "done", "partial", "failed"] }).notNull(),
    dueAt: columns.instant().notNull(),
    /** The admin who asked for it; null if it was due by itself. */
    requestedBy: text(),
    /** Encrypted input, erased when the job ends. */
    sealedInput: text(),
    attempts: integer().notNull().default(0),
    startedAt: columns.instant(),
    /** When it was queued or last showed life. */
    updatedAt: columns.instant().notNull(),
    finishedAt: columns.instant(),
    retryAt: columns.instant(),
    progressDone: integer().notNull().default(0),
    progressTotal: integer().notNull().default(0),
    summary: text(),
  },
  (table) => [index().on(table.updatedAt), index().on(table.status)],
);

/** Locks that expire. Unlike advisory locks, they work through a transaction pooler. */
export const leases = pgTable("leases", {
  name: text().primaryKey(),
  holder: text().notNull(),
  renewedAt: columns.instant().notNull(),
});

/** A participant's own Discord webhook. */
export const personalHooks = pgTable("personal_hooks", {
  participantId: integer()
    .primaryKey()
    .references(() => participants.id),
  /** Null once Discord no longer knows it. */
  sealedUrl: text(),
  savedAt: columns.instant().notNull(),
});

export const outbox = pgTable("outbox", {
  key: text().primaryKey(),
  hook: text({ enum: ["public", "admin", "personal"] }).notNull(),
  /** Whose personal hook it is for. */
  participantId: integer().references(() => personalHooks.participantId, { onDelete: "cascade" }),
  content: text().notNull(),
  createdAt: columns.instant().notNull(),
  attempts: integer().notNull().default(0),
  /** Null once sent or given up. */
  nextAttemptAt: columns.instant(),
  sentAt: columns.instant(),
  failure: text(),
});
