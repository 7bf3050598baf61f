import { formatDuration } from "./format";
import { MINUTE_MS } from "./time";

/** Such as "in 10 min" or "3 h ago", for a time that is this far ahead. */
export function formatRelative(aheadMs: number): string {
  if (Math.abs(aheadMs) < MINUTE_MS) return aheadMs > 0 ? "in under 1 min" : "just now";
  const minutes = Math.round(Math.abs(aheadMs) / MINUTE_MS);
  const span = formatDuration(minutes * MINUTE_MS).replace(/ 0 \w+$/, "");
  return aheadMs > 0 ? `in ${span}` : `${span} ago`;
}
