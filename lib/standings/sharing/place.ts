import { formatNumber, ordinal } from "@/lib/core/format";

/** While nobody on a board has points, all share first place, which says nothing. */
export function isPlaced(rank: number, score: number): boolean {
  return rank > 1 || score > 0;
}

/** Such as "2nd of 8". */
export function describePlace(rank: number, outOf: number, score: number): string {
  return isPlaced(rank, score) ? `${ordinal(rank)} of ${formatNumber(outOf)}` : "Unranked";
}
