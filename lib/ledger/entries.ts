import { and, inArray, isNotNull } from "drizzle-orm";
import { entries } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import { insertForIds } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import { monthOf } from "@/lib/scoring/calendar";
import type { NewEntry } from "./counter";

/** Appends entries and returns their ids. A closed month that gets one is due a revision. */
export async function appendEntries({ tx }: Write, rows: NewEntry[]): Promise<number[]> {
  if (rows.length === 0) return [];
  const idOf = await insertForIds(tx, entries, rows, (row) => row);
  const touched = [...new Set(rows.map((row) => monthOf(row.at)))];
  await tx
    .update(months)
    .set({ needsRevision: true })
    .where(and(inArray(months.month, touched), isNotNull(months.closedAt)));
  return rows.map(idOf);
}
