import { z } from "zod";
import { decimalNumber, optional, requiredText, wholeNumber } from "@/lib/core/fields";
import { MAX_MULTIPLIER, roundMultiplier } from "@/lib/scoring/multiplier";
import { MAKES, TYPES } from "./kinds";

export const MAX_PPD = 1e12;

function upperCase(value: unknown): unknown {
  return typeof value === "string" ? value.trim().toUpperCase() : value;
}

export const makeField = z.preprocess(
  upperCase,
  z.enum(MAKES, "Make must be AMD, Intel or Nvidia."),
);
export const typeField = z.preprocess(upperCase, z.enum(TYPES, "Type must be CPU or GPU."));

export const hardwareSchema = z.object({
  name: requiredText("Name", 200),
  displayName: requiredText("Display name", 200),
  make: makeField,
  type: typeField,
  /** Blank: work it out from the PPD. */
  multiplier: optional(decimalNumber("Multiplier", 1, MAX_MULTIPLIER).transform(roundMultiplier)),
  averagePpd: wholeNumber("Average PPD", 1, MAX_PPD),
  source: optional(z.enum(["lars", "manual"], "Source must be LARS or manual.")),
});

export type HardwareInput = z.output<typeof hardwareSchema>;
