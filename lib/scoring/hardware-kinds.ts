export const MAKES = ["AMD", "INTEL", "NVIDIA"] as const;
export const TYPES = ["CPU", "GPU"] as const;

export type Make = (typeof MAKES)[number];
export type HardwareType = (typeof TYPES)[number];

export const MAKE_NAMES: Record<Make, string> = { AMD: "AMD", INTEL: "Intel", NVIDIA: "Nvidia" };

export interface HardwareKind {
  make: Make;
  type: HardwareType;
}

/** What a category permits. Null permits any. */
export interface Permitted {
  make: Make | null;
  type: HardwareType | null;
}

export function fits(hardware: HardwareKind, permitted: Permitted): boolean {
  return (
    (permitted.make ?? hardware.make) === hardware.make &&
    (permitted.type ?? hardware.type) === hardware.type
  );
}

/** Such as "AMD GPUs" or "any hardware". */
export function describePermitted({ make, type }: Permitted): string {
  if (!make) return type ? `${type}s of any make` : "any hardware";
  return `${MAKE_NAMES[make]} ${type ? `${type}s` : "hardware"}`;
}
