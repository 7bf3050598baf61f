import { z } from "zod";
import { wholeNumber } from "@/lib/core/fields";

const DEFAULT_LIMIT = 100;
const MAX_LIMIT = 1000;
const MAX_OFFSET = 1_000_000_000;

/** What every list takes. */
export const pageQuery = {
  limit: wholeNumber("It", 1, MAX_LIMIT)
    .default(DEFAULT_LIMIT)
    .describe(`How many to give: 1 to ${MAX_LIMIT}, and ${DEFAULT_LIMIT} by default`),
  offset: wholeNumber("It", 0, MAX_OFFSET).default(0).describe("How many to skip"),
};

/** What every list gives, beside its array. */
export const pageFields = {
  total: z.int().describe("The length of the whole list"),
  limit: z.int(),
  offset: z.int(),
};

export interface Paging {
  limit: number;
  offset: number;
}

type Page<Key extends string, Item> = Paging & { total: number } & Record<Key, Item[]>;

/** A page of `all`, under `key`: "rows" for a ranking, and "items" for any other list. */
export function pageOf<Key extends "rows" | "items", Item>(
  key: Key,
  all: readonly Item[],
  { limit, offset }: Paging,
): Page<Key, Item> {
  const list = { [key]: all.slice(offset, offset + limit) } as Record<Key, Item[]>;
  return { total: all.length, limit, offset, ...list };
}
