import { and, desc, eq, isNull, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { stints } from "@/db/schema/ledger";
import { memberships, participants, teams } from "@/db/schema/roster";
import { monthlyTotals } from "@/db/schema/totals";
import { only } from "@/lib/core/collections";
import type { RosterEntry } from "@/lib/league/participants/roster";
import { total } from "@/lib/ledger/sums";
import type { Month } from "@/lib/scoring/calendar";

export type Person = typeof participants.$inferSelect & { joinedAt: Date; membershipIds: number[] };

const membershipRows = reusable((db) =>
  db
    .select()
    .from(participants)
    .innerJoin(memberships, eq(memberships.participantId, participants.id))
    .where(eq(participants.id, sql.placeholder("id")))
    .orderBy(memberships.joinedAt),
);

/** Retired participants too: their history stays. */
export async function findPerson(db: Queryable, id: number): Promise<Person | undefined> {
  const rows = await membershipRows(db).execute({ id });
  const [first] = rows;
  return (
    first && {
      ...first.participants,
      joinedAt: first.memberships.joinedAt,
      membershipIds: rows.map((row) => row.memberships.id),
    }
  );
}

const rivalCounts = reusable((db, categoryKey: string, month: Month) => {
  const inCategory = db
    .select({ id: stints.membershipId })
    .from(stints)
    .where(and(isNull(stints.endedAt), eq(stints.categoryKey, categoryKey)));
  const ahead = db
    .select({ id: stints.membershipId })
    .from(monthlyTotals)
    .innerJoin(stints, eq(stints.id, monthlyTotals.stintId))
    .where(and(eq(monthlyTotals.month, month), sql`${stints.membershipId} in ${inCategory}`))
    .groupBy(stints.membershipId)
    .having(sql`${total(monthlyTotals.multiplied)} > ${sql.placeholder("multiplied")}`);
  return db
    .select({ ahead: db.$count(ahead.as("ahead")), outOf: db.$count(inCategory.as("rivals")) })
    .from(sql`(select) as always`);
});

/** Counted in the database, so that one participant's page does not load everyone. */
export async function categoryRank(
  db: Queryable,
  { categoryKey }: RosterEntry,
  month: Month,
  multiplied: number,
): Promise<{ rank: number; outOf: number }> {
  const { ahead, outOf } = only(await rivalCounts(db, categoryKey, month).execute({ multiplied }));
  return { rank: ahead + 1, outOf };
}

export interface Stay {
  id: number;
  teamName: string;
  joinedAt: Date;
  leftAt: Date | null;
}

/** Their memberships, newest first, without those that were undone. */
export function listStays(db: Queryable, participantId: number): Promise<Stay[]> {
  return db
    .selectDistinct({
      id: memberships.id,
      teamName: teams.name,
      joinedAt: memberships.joinedAt,
      leftAt: memberships.leftAt,
    })
    .from(memberships)
    .innerJoin(teams, eq(teams.id, memberships.teamId))
    .innerJoin(stints, eq(stints.membershipId, memberships.id))
    .where(and(eq(memberships.participantId, participantId), isNull(stints.undoneAt)))
    .orderBy(desc(memberships.id));
}
