import { bigint, index, jsonb, pgTable, text } from "drizzle-orm/pg-core";
import { columns } from "../columns";

/** A counter per kind of public data. Raising one locks its row and outdates cached pages. */
export const dataVersions = pgTable("data_versions", {
  scope: text({ enum: ["league", "rigs"] }).primaryKey(),
  version: bigint({ mode: "number" }).notNull(),
});

export const settings = pgTable("settings", {
  key: text().primaryKey(),
  /** JSON text. */
  value: text().notNull(),
});

export const auditEvents = pgTable(
  "audit_events",
  {
    id: columns.bigId(),
    at: columns.instant().notNull(),
    actor: text().notNull(),
    action: text().notNull(),
    subject: text().notNull(),
    before: jsonb().$type<object>(),
    after: jsonb().$type<object>(),
  },
  (table) => [index().on(table.at)],
);
