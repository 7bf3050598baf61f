import { hardwareMatcher } from "@/lib/core/hardware-match";
import type { Hardware } from "./queries";

/** The exact model first, and otherwise the fastest. */
export function searchHardware(hardware: Hardware[], search = ""): Hardware[] {
  const fastestFirst = hardware.toSorted((a, b) => a.multiplier - b.multiplier);
  return search === "" ? fastestFirst : hardwareMatcher(fastestFirst).search(search);
}
