import type { IsIdentity, IsPrimaryKey, NotNull } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";

type Id<Builder extends pg.PgColumnBuilderBase> = IsIdentity<
  IsPrimaryKey<NotNull<Builder>>,
  "byDefault"
>;

export const columns = {
  /** "By default", so that an import can keep the ids it brings. */
  id: (): Id<pg.PgIntegerBuilderInitial<"">> =>
    pg.integer().primaryKey().generatedByDefaultAsIdentity(),
  bigId: (): Id<pg.PgBigInt53BuilderInitial<"">> =>
    pg.bigint({ mode: "number" }).primaryKey().generatedByDefaultAsIdentity(),
  /** Never has a default: time comes from the app's clock. */
  instant: (): pg.PgTimestampBuilderInitial<""> =>
    pg.timestamp({ withTimezone: true, precision: 3 }),
  /** Lifetime totals pass 32 bits but stay far below 2^53. */
  points: (): pg.PgBigInt53BuilderInitial<""> => pg.bigint({ mode: "number" }),
  multiplier: (): pg.PgNumericNumberBuilderInitial<""> =>
    pg.numeric({ precision: 10, scale: 2, mode: "number" }),
};
