import { adjustments } from "@/db/schema/ledger";
import { appendEntries, directEntry } from "@/lib/ledger/entries";
import { insertChunks } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import type { Correction } from "@/lib/review/effects";
import { lastInstant, monthOf } from "@/lib/scoring/calendar";

/** Appends adjustments under one request key: the first has it as it is, the others with a number. */
export async function appendCorrections(
  w: Write,
  corrections: (Correction & { at?: Date })[],
  { requestKey, ...note }: Omit<typeof adjustments.$inferInsert, "entryId">,
): Promise<void> {
  const ids = await appendEntries(
    w,
    corrections.map(({ stintId, month, at, score }) =>
      directEntry(
        "adjustment",
        stintId,
        at ?? (month === monthOf(w.now) ? w.now : lastInstant(month)),
        score,
      ),
    ),
  );
  await insertChunks(
    w.tx,
    adjustments,
    ids.map((entryId, index) => ({
      ...note,
      entryId,
      requestKey: index === 0 ? requestKey : `${requestKey}/${index}`,
    })),
  );
}
