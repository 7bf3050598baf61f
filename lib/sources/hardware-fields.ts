import { z } from "zod";
import { requiredText } from "@/lib/core/fields";
import { MAKES } from "@/lib/scoring/hardware-kinds";

// What LARS and the organiser alike must say of a piece of hardware.

export const MAX_PPD = 1e12;

export function upperCase(value: unknown): unknown {
  return typeof value === "string" ? value.trim().toUpperCase() : value;
}

export const makeField = z.preprocess(
  upperCase,
  z.enum(MAKES, "Make must be AMD, Intel or Nvidia."),
);

export const nameField = requiredText("Name", 200);
export const displayNameField = requiredText("Display name", 200);
