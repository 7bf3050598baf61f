import { and, eq, gte, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { holds, identities, readings } from "@/db/schema/ledger";
import { hardware, participants } from "@/db/schema/roster";
import { DAY_MS, floorTime, HOUR_MS, shift } from "@/lib/core/time";
import { bucketStarts } from "@/lib/standings/history/period";

export interface OpenHold {
  hold: typeof holds.$inferSelect;
  participantId: number;
  displayName: string;
  hardwareName: string;
  averagePpd: number;
  lastReadPoints: number;
  markPoints: number;
}

export async function listOpenHolds(db: Queryable): Promise<OpenHold[]> {
  const newestHardware = sql`(select hardware_id from stints where identity_id = ${identities.id} order by id desc limit 1)`;
  return db
    .select({
      hold: holds,
      participantId: participants.id,
      displayName: participants.displayName,
      hardwareName: hardware.displayName,
      averagePpd: hardware.averagePpd,
      lastReadPoints: identities.lastReadPoints,
      markPoints: identities.markPoints,
    })
    .from(holds)
    .innerJoin(identities, eq(identities.id, holds.identityId))
    .innerJoin(participants, eq(participants.id, identities.participantId))
    .innerJoin(hardware, eq(hardware.id, newestHardware))
    .where(eq(holds.state, "open"))
    .orderBy(holds.id);
}

/** How the lifetime total rose in each hour around a hold; null for an hour without a reading. */
export async function risesAround(
  db: Queryable,
  { hold }: OpenHold,
  now: Date,
): Promise<{ start: Date; rise: number | null }[]> {
  const from = floorTime(shift(hold.at, -1.5 * DAY_MS), HOUR_MS);
  const to = shift(
    new Date(Math.min(Math.max(now.getTime(), hold.at.getTime()), hold.at.getTime() + DAY_MS / 2)),
    1,
  );
  const rows = await db
    .select()
    .from(readings)
    .where(
      and(
        eq(readings.identityId, hold.identityId),
        gte(readings.at, hold.since < from ? hold.since : from),
      ),
    )
    .orderBy(readings.at);
  const rises = new Map<number, number>();
  let highest = rows[0]?.points ?? 0;
  for (const { at, points } of rows) {
    const hour = floorTime(at, HOUR_MS).getTime();
    rises.set(hour, (rises.get(hour) ?? 0) + Math.max(0, points - highest));
    highest = Math.max(highest, points);
  }
  return bucketStarts("hour", from, to).map((start) => ({
    start,
    rise: rises.get(start.getTime()) ?? null,
  }));
}
