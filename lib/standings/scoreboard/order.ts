import { lastDayOf, type Place } from "./scoreboard";

export const BOARD_PAGE_SIZE = 50;

export const ORDERS = ["score", "day", "raw", "units"] as const;
export type Order = (typeof ORDERS)[number];

const FIGURES: Record<Order, (place: Place) => number> = {
  score: ({ score }) => score.multiplied,
  day: lastDayOf,
  raw: ({ score }) => score.points,
  units: ({ score }) => score.units,
};

export function parseOrder(text: string | undefined): Order {
  return ORDERS.find((order) => order === text) ?? "score";
}

/** The most first. Ranks stay those of the score. */
export function inOrder<T extends Place>(places: readonly T[], order: Order): T[] {
  return places.toSorted((a, b) => FIGURES[order](b) - FIGURES[order](a));
}
