import { and, desc, eq, gt, inArray, isNull, sql } from "drizzle-orm";
import { asArray, isAmong } from "@/db/among";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { entries, stints } from "@/db/schema/ledger";

const lastCredit = reusable((db, stintCount: number) => {
  const newestStints = db
    .select({ id: stints.id })
    .from(stints)
    .where(and(isAmong(stints.membershipId, sql.placeholder("ids")), isNull(stints.undoneAt)))
    .orderBy(desc(stints.id))
    .limit(stintCount)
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
  return db
    .select({ at: newestEntry.at })
    .from(newestStints)
    .crossJoinLateral(newestEntry)
    .orderBy(desc(newestEntry.at))
    .limit(1);
});

/** When upstream last credited a WU, looking at the newest stints only. */
export async function lastCreditedAt(db: Queryable, membershipIds: number[]): Promise<Date | null> {
  const [row] = await lastCredit(db, 3 * membershipIds.length).execute({
    ids: asArray(membershipIds),
  });
  return row?.at ?? null;
}
