import { months } from "@/db/schema/months";
import { groupBy } from "@/lib/core/collections";
import { DAY_MS, floorTime } from "@/lib/core/time";
import { listCategories } from "@/lib/league/categories/queries";
import { loadSettings } from "@/lib/platform/settings/site";
import type { Write } from "@/lib/platform/write";
import { createCalendar, monthRange, type Month } from "@/lib/scoring/calendar";
import { isZeroScore } from "@/lib/scoring/score";
import { loadSheet } from "@/lib/standings/load-sheet";
import { storeResult } from "@/lib/standings/results/results";
import type { Catalogue } from "./catalogue";
import { settleMonth, sheetOf } from "./reconcile";
import { savedMembers } from "./saved-result";
import type { SourceStandings } from "./standings";
import type { WrittenSpell } from "./write-career";

export interface MonthSources {
  catalogue: Catalogue;
  spells: WrittenSpell[];
  results: Map<Month, SourceStandings>;
  running: SourceStandings;
}

const REBUILT =
  "folding-stats stored no result for this month. It was rebuilt from hourly history, which lacks anyone who has left since.";

/** Records every month, settles its scores, and stores the results. Returns how many it stored. */
export async function importMonths(
  w: Write,
  { catalogue, spells, results, running }: MonthSources,
): Promise<number> {
  const { tx, now } = w;
  const calendar = createCalendar((await loadSettings(w.app, tx)).startDay);
  const categories = (await listCategories(tx)).map(({ key, name }) => ({ key, name }));
  const spellsByMonth = groupBy(spells, (spell) => spell.month);
  const [first] = [...spellsByMonth.keys(), ...results.keys()].sort();
  let stored = 0;

  for (const month of first ? monthRange(first, running.month) : []) {
    const own = spellsByMonth.get(month) ?? [];
    const isRunning = month === running.month;
    const firstGainAt = Math.min(
      calendar(month).opensAt.getTime(),
      ...own.flatMap((spell) => spell.firstGainAt ?? []),
    );
    const opensAt = floorTime(new Date(firstGainAt), DAY_MS);
    if (opensAt <= now)
      await tx.insert(months).values({ month, opensAt, closedAt: isRunning ? null : now });

    const result = results.get(month);
    const source = isRunning ? running : result;
    const settled = source ? await settleMonth(w, catalogue, source, own) : own;
    const at = result && { ...w, now: new Date(result.savedAt) };
    if (at && !isRunning) {
      await storeResult(at, {
        month,
        kind: "import",
        notes: [],
        sheet: sheetOf(result, settled, categories),
      });
    } else if (at && opensAt <= now) {
      const members = await savedMembers(w, catalogue, result, running);
      await storeResult(at, {
        month,
        kind: "saved",
        notes: [],
        sheet: { ...sheetOf(result, [], categories), members },
      });
    } else if (!isRunning && own.some((spell) => !isZeroScore(spell.balance))) {
      await storeResult(w, {
        month,
        kind: "import",
        notes: [REBUILT],
        sheet: await loadSheet(tx, month),
      });
    } else continue;
    stored += 1;
  }
  return stored;
}
