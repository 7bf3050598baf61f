export interface Ranked {
  rank: number;
  gapToLeader: number;
  gapToNext: number;
}

/** Best first. Equal scores share a rank (1, 1, 3) and keep their order. */
export function rankByScore<T extends { score: { multiplied: number } }>(
  items: readonly T[],
): (T & Ranked)[] {
  const ranked: (T & Ranked)[] = [];
  for (const item of items.toSorted((a, b) => b.score.multiplied - a.score.multiplied)) {
    const above = ranked.at(-1);
    const gapToNext = above ? above.score.multiplied - item.score.multiplied : 0;
    const rank = above && gapToNext === 0 ? above.rank : ranked.length + 1;
    const gapToLeader = (above?.gapToLeader ?? 0) + gapToNext;
    // In Node 20, a spread that gains properties is many times slower.
    ranked.push(Object.assign({}, item, { rank, gapToLeader, gapToNext }));
  }
  return ranked;
}
