import { and, desc, gte, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { transfers } from "@/db/schema/roster";
import type { Write } from "@/lib/platform/write";
import { monthOf, monthStart } from "@/lib/scoring/calendar";
import type { RosterEntry } from "./roster";

/** What someone left behind. Stored, so add fields but never change them. */
export interface Departure {
  participantId: number;
  /** The stint that ended. */
  stintId: number;
  /** Of a retired name + passkey, to know it again. The passkey itself is erased. */
  digest?: string | null;
}

export type Transfer = Omit<typeof transfers.$inferSelect, "departures"> & {
  departures: Departure[];
};

export function departureOf({ id, stintId }: RosterEntry): Departure {
  return { participantId: id, stintId };
}

export async function recordTransfer(
  { tx, now }: Write,
  kind: Transfer["kind"],
  departures: Departure[],
): Promise<void> {
  await tx.insert(transfers).values({ kind, at: now, departures });
}

/** The participant's newest transfer of this month. */
export async function lastTransfer(
  db: Queryable,
  participantId: number,
  now: Date,
): Promise<Transfer | undefined> {
  const involved = sql`${transfers.departures} @> ${JSON.stringify([{ participantId }])}::text::jsonb`;
  const [row] = await db
    .select()
    .from(transfers)
    .where(and(involved, gte(transfers.at, monthStart(monthOf(now)))))
    .orderBy(desc(transfers.id))
    .limit(1);
  return row as Transfer | undefined;
}
