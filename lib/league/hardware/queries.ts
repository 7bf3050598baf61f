import { and, desc, eq, isNull, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { hardware, multiplierHistory } from "@/db/schema/roster";
import { findByName } from "@/lib/core/fields";

export const hardwareColumns = {
  id: hardware.id,
  name: hardware.name,
  displayName: hardware.displayName,
  make: hardware.make,
  type: hardware.type,
  multiplier: hardware.multiplier,
  averagePpd: hardware.averagePpd,
  source: hardware.source,
  samples: hardware.samples,
  unlisted: hardware.unlisted,
};

export type Hardware = Pick<typeof hardware.$inferSelect, keyof typeof hardwareColumns>;
export type MultiplierChange = typeof multiplierHistory.$inferSelect;

export async function listHardware(db: Queryable, filter?: SQL): Promise<Hardware[]> {
  return db
    .select(hardwareColumns)
    .from(hardware)
    .where(and(isNull(hardware.deletedAt), filter))
    .orderBy(hardware.id);
}

export async function findHardware(db: Queryable, id: number): Promise<Hardware | undefined> {
  return (await listHardware(db, eq(hardware.id, id)))[0];
}

export async function findHardwareByName(
  db: Queryable,
  name: string,
): Promise<Hardware | undefined> {
  return findByName(await listHardware(db), name);
}

/** Newest first. */
export async function listMultiplierChanges(
  db: Queryable,
  hardwareId: number,
): Promise<MultiplierChange[]> {
  return db
    .select()
    .from(multiplierHistory)
    .where(eq(multiplierHistory.hardwareId, hardwareId))
    .orderBy(desc(multiplierHistory.id));
}
