import { bigint, integer, numeric, timestamp } from "drizzle-orm/pg-core";

// Drizzle's builder types are too long to spell out, so these are wrapped without annotations.
export const columns = {
  /** "By default", so that an import can keep the ids it brings. */
  id: () => integer().primaryKey().generatedByDefaultAsIdentity(),
  bigId: () => bigint({ mode: "number" }).primaryKey().generatedByDefaultAsIdentity(),
  /** Never has a default: time comes from the app's clock. */
  instant: () => timestamp({ withTimezone: true, precision: 3 }),
  /** Lifetime totals pass 32 bits but stay far below 2^53. */
  points: () => bigint({ mode: "number" }),
  multiplier: () => numeric({ precision: 10, scale: 2, mode: "number" }),
};
