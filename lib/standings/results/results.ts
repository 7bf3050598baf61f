import { and, desc, eq, gt, max } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entries, stints } from "@/db/schema/ledger";
import { months, results } from "@/db/schema/months";
import { scoreSums } from "@/lib/ledger/sums";
import type { Write } from "@/lib/platform/write";
import { monthName, type Month } from "@/lib/scoring/calendar";
import { ZERO_SCORE } from "@/lib/scoring/score";
import { loadSheet } from "@/lib/standings/load-sheet";
import type { ScoreSheet } from "@/lib/standings/sheet";
import { addToSheet } from "@/lib/standings/standings";
import { inMonth } from "../in-month";
import { replacePlacings } from "./placings";

export type Result = Omit<typeof results.$inferSelect, "sheet"> & { sheet: ScoreSheet };
export type Revision = Pick<Result, "revision" | "kind" | "storedAt" | "notes">;

/** The month's newest revision, or the one asked for. */
export async function findResult(
  db: Queryable,
  month: Month,
  revision?: number,
): Promise<Result | undefined> {
  const [row] = await db
    .select()
    .from(results)
    .where(
      and(
        eq(results.month, month),
        revision === undefined ? undefined : eq(results.revision, revision),
      ),
    )
    .orderBy(desc(results.revision))
    .limit(1);
  return row as Result | undefined;
}

export async function listRevisions(db: Queryable, month: Month): Promise<Revision[]> {
  const { revision, kind, storedAt, notes } = results;
  return db
    .select({ revision, kind, storedAt, notes })
    .from(results)
    .where(eq(results.month, month))
    .orderBy(desc(revision));
}

/** The newest revision of each month that has one, newest month first. */
export async function listResults(db: Queryable): Promise<(Revision & { month: Month })[]> {
  const { month, revision, kind, storedAt, notes } = results;
  return db
    .selectDistinctOn([month], { month, revision, kind, storedAt, notes })
    .from(results)
    .orderBy(desc(month), desc(revision));
}

export async function storeResult(
  { tx, now, audit }: Write,
  result: Pick<Result, "month" | "kind" | "notes" | "sheet">,
): Promise<void> {
  const { month, kind, notes } = result;
  const revision = ((await listRevisions(tx, month))[0]?.revision ?? 0) + 1;
  const [newest] = await tx.select({ id: max(entries.id) }).from(entries);
  await tx
    .insert(results)
    .values({ ...result, revision, storedAt: now, lastEntryId: newest?.id ?? 0 });
  if (kind !== "saved") await replacePlacings(tx, month, result.sheet);
  audit({ action: "result.store", subject: monthName(month), after: { revision, kind, notes } });
}

/** The stored sheet plus the entries since, which keeps the names and hardware of that time. */
async function revisedSheet(db: Queryable, month: Month): Promise<ScoreSheet> {
  const fresh = await loadSheet(db, month);
  const previous = await findResult(db, month);
  if (!previous) return fresh;
  const changes = await db
    .select({ membershipId: stints.membershipId, ...scoreSums(entries) })
    .from(entries)
    .innerJoin(stints, eq(stints.id, entries.stintId))
    .where(and(gt(entries.id, previous.lastEntryId), inMonth(entries.at, month)))
    .groupBy(stints.membershipId);
  const changed = new Map(changes.map((change) => [change.membershipId, change]));

  const estimated = new Set(
    fresh.members.filter((member) => member.estimated).map((member) => member.membershipId),
  );
  const listed = new Set(previous.sheet.members.map((member) => member.membershipId));
  const unlisted = fresh.members.filter(
    ({ membershipId: id }) => changed.has(id) && !listed.has(id),
  );
  const members = [
    ...previous.sheet.members,
    ...unlisted.map((member) => ({ ...member, balance: ZERO_SCORE })),
  ].map((member) => ({ ...member, estimated: estimated.has(member.membershipId) }));
  const revived = fresh.teams.filter(
    ({ id }) =>
      !previous.sheet.teams.some((team) => team.id === id) &&
      members.some((member) => member.teamId === id && changed.has(member.membershipId)),
  );
  return addToSheet(
    { ...previous.sheet, teams: [...previous.sheet.teams, ...revived], members },
    changed,
  );
}

/** Gives each closed month that has new entries a new revision. The old ones stay. */
export async function reviseResults(w: Write, note: string): Promise<Month[]> {
  const due = await w.tx
    .update(months)
    .set({ needsRevision: false })
    .where(eq(months.needsRevision, true))
    .returning();
  for (const { month } of due) {
    await storeResult(w, {
      month,
      kind: "correction",
      notes: [note],
      sheet: await revisedSheet(w.tx, month),
    });
  }
  return due.map((row) => row.month);
}

/** A closed month as its result has it; any other as the ledger has it. */
export async function sheetOfRecord(db: Queryable, month: Month): Promise<ScoreSheet> {
  const result = await findResult(db, month);
  return result && result.kind !== "saved" ? result.sheet : loadSheet(db, month);
}
