import { formatNumber, formatSigned, ordinal } from "@/lib/core/format";

/** Such as "+1 WU" or "−3 WUs". */
export function signedCount(number: number, noun: string): string {
  return `${formatSigned(number)} ${noun}${Math.abs(number) === 1 ? "" : "s"}`;
}

/** Such as "2nd, 1,200". */
export function rankAndScore(rank: number, points: number): string {
  return `${ordinal(rank)}, ${formatNumber(points)}`;
}
