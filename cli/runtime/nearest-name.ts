/** How many letters must be added, dropped, replaced or swapped with their neighbour. */
function distance(a: string, b: string): number {
  const rows: number[][] = [];
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  for (let i = 0; i <= a.length; i += 1) {
    const row: number[] = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j += 1) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        at(i - 1, j) + 1,
        at(i, j - 1) + 1,
        at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? at(i - 2, j - 2) + 1 : Infinity,
      );
    }
  }
  return at(a.length, b.length);
}

/** The name that `typed` is probably a slip for. */
export function nearestName(typed: string, names: readonly string[]): string | undefined {
  const letters = (name: string): string => name.toUpperCase().replace(/[_.-]/g, "");
  return names
    .map((name) => ({ name, slips: distance(letters(typed), letters(name)) }))
    .filter(({ name, slips }) => slips <= (name.length < 8 ? 1 : 2))
    .sort((a, b) => a.slips - b.slips)[0]?.name;
}
