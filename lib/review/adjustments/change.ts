import { fieldRefusal } from "@/lib/core/refusal";
import { multiply, unmultiply } from "@/lib/scoring/multiplier";
import type { Score } from "@/lib/scoring/score";

export type AdjustmentMode = "add" | "subtract" | "set";

/** The entry that an adjustment makes. A points figure left blank follows from the other. */
export function adjustmentChange(
  mode: AdjustmentMode,
  figures: Record<keyof Score, number | null>,
  balance: Score,
  multiplier: number,
): Score {
  const changeOf = (key: keyof Score): number | null => {
    const figure = figures[key];
    if (figure === null) return null;
    if (mode === "add") return figure;
    if (figure < 0)
      throw fieldRefusal("INVALID", key, `To ${mode} a figure, give it without a minus sign.`);
    return mode === "set" ? figure - balance[key] : 0 - figure;
  };
  const points = changeOf("points");
  const multiplied = changeOf("multiplied");
  const change = {
    points: points ?? unmultiply(multiplied ?? 0, multiplier),
    multiplied: multiplied ?? multiply(points ?? 0, multiplier),
    units: changeOf("units") ?? 0,
  };
  if (Math.abs(change.multiplied) > 1e14)
    throw fieldRefusal("INVALID", "points", "That is too large once multiplied.");
  return change;
}
