import { formatMultiplier } from "@/lib/core/format";
import type { Hardware } from "@/lib/league/hardware/queries";
import { MAKE_NAMES, MAKES, TYPES } from "@/lib/scoring/hardware-kinds";
import type { Option } from "./fields";

export const MAKE_OPTIONS: Option[] = MAKES.map((make) => ({
  value: make,
  label: MAKE_NAMES[make],
}));
export const TYPE_OPTIONS: Option[] = TYPES.toReversed().map((type) => ({
  value: type,
  label: type,
}));

/** The full name, where there is more to it: display names can repeat. */
export function hardwareOptions(hardware: Hardware[]): Option[] {
  return hardware
    .toSorted((a, b) => a.multiplier - b.multiplier)
    .map(({ id, name, displayName, multiplier }) => ({
      value: id,
      label: `${name.includes(displayName) ? name : `${displayName} (${name})`} ${formatMultiplier(multiplier)}`,
    }));
}
