import { groupBy } from "@/lib/core/collections";
import { looseKey } from "./columns";
import type { SheetRow } from "./sheet";

const STAMP_HEADING =
  /^(timestamp|(start|completion)time|submittedat|zeitstempel|horodateur|marcatemporal)$/;
const STAMP =
  /^(\d{1,4})[-/.] ?(\d\d?)[-/.] ?(\d{1,4})[.,]?[ T](\d\d?)[:.](\d\d)(?:[:.](\d\d))? ?([ap](?=\.?m))?/i;

export interface Answer {
  line: number;
  /** The same for all answers of one person. */
  person: string;
  stamp: string;
}

/** The column that says when a form was sent: by its heading or, in any language, by its times. */
export function findStampColumn(headings: string[], body: SheetRow[]): number | undefined {
  const headed = headings.findIndex((heading) => STAMP_HEADING.test(looseKey(heading)));
  if (headed >= 0) return headed;
  return STAMP.test(body[0]?.cells[0] ?? "") ? 0 : undefined;
}

/** NaN unless it is a time when read in that order. */
function timeOf(stamp: string, order: "day first" | "month first"): number {
  const parts = STAMP.exec(stamp);
  if (!parts) return NaN;
  const [a = 0, b = 0, c = 0, hour = 0, minute, second] = parts
    .slice(1, 7)
    .map((part = "0") => Number(part));
  const yearLast = order === "day first" ? ([c, b, a] as const) : ([c, a, b] as const);
  const [year, month, day] = a > 31 ? [a, b, c] : yearLast;
  const half = parts[7]?.toLowerCase();
  const hours = half ? (hour % 12) + (half === "p" ? 12 : 0) : hour;
  return month > 12 ? NaN : Date.UTC(year, month - 1, day, hours, minute, second);
}

/**
 * People often send a form again to correct it. Gives the line that counts for each person: the
 * newest, since a sheet may have been sorted, or the last where the times cannot tell.
 */
export function newestLines(answers: Answer[]): Map<string, number | undefined> {
  const orders = (["day first", "month first"] as const).filter((order) =>
    answers.every(({ stamp }) => !STAMP.test(stamp) || timeOf(stamp, order) > 0),
  );
  return new Map(
    [...groupBy(answers, ({ person }) => person)].map(([person, own]) => {
      const newest = orders.map((order) =>
        own.reduce((a, b) => (timeOf(a.stamp, order) > timeOf(b.stamp, order) ? a : b)),
      );
      return [person, (new Set(newest).size === 1 ? newest[0] : own.at(-1))?.line];
    }),
  );
}
