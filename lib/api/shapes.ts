import { z } from "zod";
import { idField } from "@/lib/core/fields";
import { Shapes } from "@/lib/core/json-schema";
import { ERROR_STATUS } from "./errors";

// What several routes take and give. A reply's other shapes stand beside its route.

export const shapes = new Shapes();
export const shape = shapes.object;

/** A handler gives a Date, and the caller gets ISO 8601. */
export const time = z
  .date()
  .transform((date) => date.toISOString())
  .pipe(z.iso.datetime());

export const idParameter = idField("It must be an id: a whole number from 1.");

export const named = shape("Named", { id: z.int(), name: z.string() });

export const score = shape("Score", {
  points: z.int(),
  multiplied: z.int().describe("Points after the handicap. Ranks go by this"),
  units: z.int(),
});

export const error = shape("Error", {
  error: z.string().describe("For a person. Its wording can change"),
  code: z.enum(Object.keys(ERROR_STATUS)),
});
