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

export interface PickerOption extends Option {
  /** Makes a picker search as people name hardware. */
  hardware?: Pick<Hardware, "name" | "displayName" | "make" | "type">;
}

/** The full name, where there is more to it: display names can repeat. */
export function hardwareOptions(hardware: Hardware[]): PickerOption[] {
  return hardware
    .toSorted((a, b) => a.multiplier - b.multiplier)
    .map(({ id, name, displayName, make, type, multiplier }) => ({
      value: id,
      hardware: { name, displayName, make, type },
      label: `${name.includes(displayName) ? name : `${displayName} (${name})`} ${formatMultiplier(multiplier)}`,
    }));
}
