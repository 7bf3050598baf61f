import { sql } from "drizzle-orm";
import {
  bigint,
  boolean,
  index,
  integer,
  json,
  pgTable,
  primaryKey,
  text,
  uniqueIndex,
} from "drizzle-orm/pg-core";
import { columns } from "@/db/columns";
import { identities } from "./ledger";

/** States from which a counter can be replayed: where its facts begin, then about one a month. */
export const checkpoints = pgTable(
  "checkpoints",
  {
    identityId: integer()
      .notNull()
      .references(() => identities.id),
    at: columns.instant().notNull(),
    seenUntil: columns.instant().notNull(),
    /** Only on the first, which is a fact: replay answers for the poll entries after this one. */
    afterEntryId: bigint({ mode: "number" }),
    /** A Checkpoint (lib/scoring/replay/facts.ts). */
    state: json().$type<object>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.identityId, table.at] })],
);

/** Derived: what replay has asked the organiser. The fields are those of a Question. */
export const questions = pgTable(
  "questions",
  {
    id: columns.id(),
    identityId: integer()
      .notNull()
      .references(() => identities.id),
    kind: text({ enum: ["hold", "drop", "return", "backlog", "surge"] }).notNull(),
    figure: text({ enum: ["points", "units"] }).notNull(),
    at: columns.instant().notNull(),
    since: columns.instant().notNull(),
    until: columns.instant().notNull(),
    before: columns.points().notNull(),
    amount: columns.points().notNull(),
    units: columns.points(),
    risingSince: columns.instant(),
    healed: boolean().notNull().default(false),
    state: text({ enum: ["open", "decided", "lapsed"] }).notNull(),
  },
  (table) => [
    uniqueIndex("questions_key").on(table.identityId, table.kind, table.figure, table.at),
    index("questions_open")
      .on(table.identityId)
      .where(sql`state = 'open'`),
  ],
);

/** Append-only. A question's newest decision stands; one without a choice undoes those before. */
export const decisions = pgTable(
  "decisions",
  {
    id: columns.id(),
    questionId: integer()
      .notNull()
      .references(() => questions.id),
    choice: text({
      enum: ["accept", "discard", "reanchor", "take-back", "dismiss", "count", "count-late"],
    }),
    /** The stretch that it covers. */
    since: columns.instant().notNull(),
    until: columns.instant().notNull(),
    takenBack: columns.points().notNull().default(0),
    decidedAt: columns.instant().notNull(),
    author: text().notNull(),
    reason: text(),
  },
  (table) => [index().on(table.questionId)],
);
