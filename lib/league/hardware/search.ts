import { matchesWords } from "@/lib/core/search";
import type { Hardware } from "./queries";

/** The fastest first. */
export function searchHardware(hardware: Hardware[], search = ""): Hardware[] {
  return hardware
    .filter(({ name, displayName, make, type }) =>
      matchesWords(search.slice(0, 100), [name, displayName, make, type].join("|")),
    )
    .sort((a, b) => a.multiplier - b.multiplier);
}
