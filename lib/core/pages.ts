export interface PagePlace {
  /** From 1. */
  number: number;
  count: number;
}

export interface Page<T> extends PagePlace {
  items: T[];
}

/** The page that a parameter asks for, or null if there is none. An empty list has one page. */
export function findPage(total: number, size: number, asked: string | undefined): PagePlace | null {
  const count = Math.max(1, Math.ceil(total / size));
  const number = /^\d{1,9}$/.test(asked || "1") ? Number(asked || 1) : 0;
  return number < 1 || number > count ? null : { number, count };
}

/** For a list that can shrink while a page of it is being watched: that reader gets the last. */
export function nearestPage(total: number, size: number, asked: string | undefined): PagePlace {
  const count = Math.max(1, Math.ceil(total / size));
  return findPage(total, size, asked) ?? { number: Number(asked) > count ? count : 1, count };
}

export function pageOf<T>(
  all: readonly T[],
  size: number,
  asked: string | undefined,
): Page<T> | null {
  const place = findPage(all.length, size, asked);
  return place && { ...place, items: all.slice((place.number - 1) * size, place.number * size) };
}
