import { z } from "zod";
import { isPrintable } from "@/lib/core/fields";

export const text = (maxLength: number): z.ZodString =>
  z.string().max(maxLength).refine(isPrintable, "Has a control character");
export const time = z.iso.datetime().regex(/^2/, "Is not a time of this millennium");
/** In seconds. */
export const span = z.number().min(0).max(1e8);
