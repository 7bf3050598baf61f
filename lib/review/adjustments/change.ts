import { fieldRefusal } from "@/lib/core/refusal";
import { multiply, scale, unmultiply } from "@/lib/scoring/multiplier";
import type { Score } from "@/lib/scoring/score";

export type AdjustmentMode = "add" | "subtract" | "set";

/**
 * The entry that an adjustment makes. A points figure left blank follows from the other. Where the
 * balance `isMixed`, of several multipliers, a deduction takes the same share of both figures.
 */
export function adjustmentChange(
  mode: AdjustmentMode,
  figures: Record<keyof Score, number | null>,
  balance: Score,
  multiplier: number,
  isMixed = false,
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
  const follow = (
    amount: number,
    from: "points" | "multiplied",
    to: "points" | "multiplied",
    convert: typeof multiply,
  ): number => {
    const isCleared = mode === "set" && figures[from] === 0;
    if (isCleared) return 0 - balance[to];
    const within = isMixed && balance[to] > 0 ? Math.max(0, Math.min(-amount, balance[from])) : 0;
    return (
      convert(amount + within, multiplier) - (within && scale(balance[to], within, balance[from]))
    );
  };
  const change = {
    points: points ?? follow(multiplied ?? 0, "multiplied", "points", unmultiply),
    multiplied: multiplied ?? follow(points ?? 0, "points", "multiplied", multiply),
    units: changeOf("units") ?? 0,
  };
  if (Math.abs(change.multiplied) > 1e14)
    throw fieldRefusal(
      "INVALID",
      "points",
      "That is too large once multiplied. Give a smaller figure.",
    );
  return change;
}
