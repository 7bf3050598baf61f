import { z } from "zod";
import { decimalNumber, optional, wholeNumber } from "@/lib/core/fields";
import { TYPES } from "@/lib/scoring/hardware-kinds";
import { MAX_MULTIPLIER, roundMultiplier } from "@/lib/scoring/multiplier";
import {
  displayNameField,
  makeField,
  MAX_PPD,
  nameField,
  upperCase,
} from "@/lib/sources/hardware-fields";

export const typeField = z.preprocess(upperCase, z.enum(TYPES, "Type must be CPU or GPU."));

export const hardwareSchema = z.object({
  name: nameField,
  displayName: displayNameField,
  make: makeField,
  type: typeField,
  /** Blank: work it out from the PPD. */
  multiplier: optional(decimalNumber("Multiplier", 1, MAX_MULTIPLIER).transform(roundMultiplier)),
  averagePpd: wholeNumber("Average PPD", 1, MAX_PPD),
  source: optional(z.enum(["lars", "manual"], "Source must be LARS or manual.")),
});

export type HardwareInput = z.output<typeof hardwareSchema>;
