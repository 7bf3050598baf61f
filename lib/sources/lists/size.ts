/** How many rows a reply had, and how often a much shorter one has come since. */
export interface Size {
  rows: number;
  short?: { rows: number; at: number; times: number };
}

/** Lists do shrink. Three different replies that agree on it are believed. */
const BELIEVED_AFTER = 3;

function isMuchShorter(rows: number, than: number): boolean {
  return rows < than / 2 || than - rows > Math.max(20, than / 20);
}

/** Whether a reply is whole, going by those before it, and what to remember of it. */
export function judgeSize(
  before: Size | null | undefined,
  rows: number,
  at: number,
): { isWhole: boolean; size: Size } {
  if (!before || !isMuchShorter(rows, before.rows)) return { isWhole: true, size: { rows } };
  const { short } = before;
  const agrees = short && Math.abs(short.rows - rows) <= rows / 50;
  const times = agrees ? short.times + Number(short.at !== at) : 1;
  return times >= BELIEVED_AFTER
    ? { isWhole: true, size: { rows } }
    : { isWhole: false, size: { rows: before.rows, short: { rows, at, times } } };
}
