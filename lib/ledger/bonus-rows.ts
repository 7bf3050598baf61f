/** For a passkey that has had several WU counts at once: the last of them, and the one count that follows them. */
export interface BonusRows {
  rows: number[];
  count: number;
}

function without(values: number[], unwanted: number[]): number[] {
  const left = [...unwanted];
  return values.filter((value) => !left.includes(value) || !left.splice(left.indexOf(value), 1));
}

/**
 * Rows have no identifier, and come and go. So each is matched with the nearest from before, and
 * the count moves with the one that moved most: rows that rise together are the same WUs.
 */
export function followRows(before: BonusRows, rows: number[]): BonusRows {
  const [gone, come] = [without(before.rows, rows), without(rows, before.rows)];
  const nearest = (moves: number[]): number =>
    moves.toSorted((a, b) => Math.abs(a) - Math.abs(b))[0] ?? 0;
  const moves =
    gone.length <= come.length
      ? gone.map((old) => nearest(come.map((row) => row - old)))
      : come.map((row) => nearest(gone.map((old) => row - old)));
  return {
    rows,
    count: before.count + (moves.toSorted((a, b) => Math.abs(b) - Math.abs(a))[0] ?? 0),
  };
}
