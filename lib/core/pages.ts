export interface Page<T> {
  items: T[];
  /** From 1. */
  number: number;
  count: number;
}

/** The page that a parameter asks for, or null if there is none. An empty list has one page. */
export function pageOf<T>(
  all: readonly T[],
  size: number,
  asked: string | undefined,
): Page<T> | null {
  const count = Math.max(1, Math.ceil(all.length / size));
  const number = /^\d{1,9}$/.test(asked || "1") ? Number(asked || 1) : 0;
  if (number < 1 || number > count) return null;
  return { items: all.slice((number - 1) * size, number * size), number, count };
}
