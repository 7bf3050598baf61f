import { timingSafeEqual } from "node:crypto";
import { sha256 } from "./hash";

/** Takes the same time wherever the two differ. */
export function sameSecret(first: string, second: string): boolean {
  return timingSafeEqual(Buffer.from(sha256(first)), Buffer.from(sha256(second)));
}
