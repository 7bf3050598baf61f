export interface PagePlace {
  /** From 1. */
  page: number;
  pages: number;
}

/** The nearest page that exists, since a list can shrink while someone is reading it. */
export function choosePage(asked: string | undefined, total: number, size: number): PagePlace {
  const pages = Math.max(1, Math.ceil(total / size));
  return { page: Math.min(pages, Math.max(1, Math.floor(Number(asked)) || 1)), pages };
}

export function pageOf<T>(
  items: T[],
  asked: string | undefined,
  size: number,
): PagePlace & { rows: T[] } {
  const place = choosePage(asked, items.length, size);
  return { ...place, rows: items.slice((place.page - 1) * size, place.page * size) };
}
