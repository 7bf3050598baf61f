import { and, min, type SQL, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { stints } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import { stintOverlaps } from "@/lib/ledger/stints";
import { type Month, monthEnd, monthStart, type MonthWindow } from "@/lib/scoring/calendar";

/** The last stint that a reset of the month cancelled, or 0. */
export function lastCancelled(month: Month): SQL {
  return sql`coalesce((select ${months}.reset_through_stint_id from ${months} where ${months}.month = ${month}), 0)`;
}

/** A league that began in mid-month, or was reset, has raced only since then. */
export async function loadStart(db: Queryable, { month, opensAt }: MonthWindow): Promise<Date> {
  const [first] = await db
    .select({ at: min(stints.startedAt) })
    .from(stints)
    .where(
      and(
        stintOverlaps(monthStart(month), monthEnd(month)),
        sql`${stints.id} > ${lastCancelled(month)}`,
      ),
    );
  return first?.at && first.at > opensAt ? first.at : opensAt;
}
