import { sql } from "drizzle-orm";
import {
  boolean,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
  uniqueIndex,
} from "drizzle-orm/pg-core";
import { columns } from "../columns";
import { participants } from "./roster";

export const requests = pgTable(
  "requests",
  {
    id: columns.id(),
    /** A "change" is what the folding-stats API knows: hardware, name, passkey and live stats link. */
    kind: text({ enum: ["change", "application", "rename", "transfer", "leave"] }).notNull(),
    /** Null for an application until it is completed. */
    participantId: integer().references(() => participants.id),
    state: text({
      enum: ["open", "deferred", "completed", "rejected", "withdrawn", "failed"],
    }).notNull(),
    /** What was asked: now, or from next month. */
    immediate: boolean().notNull(),
    applyAt: columns.instant(),
    /** The fields that a change asks to change. */
    fields: jsonb().$type<string[]>().notNull(),
    /** Profiles (lib/league/requests/profile.ts), frozen when asked. */
    before: jsonb().$type<object>(),
    after: jsonb().$type<object>().notNull(),
    sealedPasskeyBefore: text(),
    sealedPasskeyAfter: text(),
    /** Keyed hash of what is asked for, to spot a repeat. */
    digest: text(),
    /** The admin's reason, or why it could not be applied. */
    reason: text(),
    /** From an applicant, for the admin pages alone. */
    contact: text(),
    message: text(),
    /** Hash of a closed application's name + passkey, by which its applicant still signs in. */
    applicantHash: text(),
    createdAt: columns.instant().notNull(),
    updatedAt: columns.instant().notNull(),
  },
  (table) => [
    index().on(table.participantId),
    uniqueIndex("requests_no_repeat")
      .on(table.digest)
      .where(sql`state in ('open', 'deferred')`),
  ],
);

/** The totals of a new name + passkey between its approval and the day that it takes over. */
export const requestReadings = pgTable(
  "request_readings",
  {
    requestId: integer()
      .notNull()
      .references(() => requests.id, { onDelete: "cascade" }),
    at: columns.instant().notNull(),
    points: columns.points().notNull(),
    units: integer(),
  },
  (table) => [primaryKey({ columns: [table.requestId, table.at] })],
);
