import { and, desc, eq, gt, inArray, isNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entries, stints } from "@/db/schema/ledger";

/** When upstream last credited a WU, looking at the newest stints only. */
export async function lastCreditedAt(db: Queryable, membershipIds: number[]): Promise<Date | null> {
  const newestStints = db
    .select({ id: stints.id })
    .from(stints)
    .where(and(inArray(stints.membershipId, membershipIds), isNull(stints.undoneAt)))
    .orderBy(desc(stints.id))
    .limit(3 * membershipIds.length)
    .as("newest");
  const newestEntry = db
    .select({ at: entries.at })
    .from(entries)
    .where(
      and(
        eq(entries.stintId, newestStints.id),
        gt(entries.units, 0),
        inArray(entries.cause, ["poll", "import"]),
      ),
    )
    .orderBy(desc(entries.at))
    .limit(1)
    .as("credited");
  const [row] = await db
    .select({ at: newestEntry.at })
    .from(newestStints)
    .crossJoinLateral(newestEntry)
    .orderBy(desc(newestEntry.at))
    .limit(1);
  return row?.at ?? null;
}
