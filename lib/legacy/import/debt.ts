import { shownScore, subtractScore, ZERO_SCORE, type Score } from "@/lib/scoring/score";
import type { Lifetime, Row } from "./staging";
import { score } from "./values";

interface DebtFacts {
  /** The user's row of user_offset_tc_stats. */
  offsetRow?: Row;
  total?: Lifetime;
  baseline?: Lifetime;
  multiplier: number;
  shown: Score;
}

/**
 * The part of a deduction that later gains have yet to pay off, as figures of 0 or less.
 * folding-stats stores no score below zero, so only the offset knows of it.
 */
export function debtOf({ offsetRow, total, baseline, multiplier, shown }: DebtFacts): Score {
  if (!offsetRow) return ZERO_SCORE;
  const { offset_points, offset_multiplied_points, offset_units } = offsetRow;
  const offset = score(offset_points, offset_multiplied_points, offset_units);
  const gain = (figure: "points" | "units"): number =>
    total && baseline && baseline.at <= total.at
      ? Math.max(0, total[figure] - baseline[figure])
      : 0;
  const balance = {
    points: gain("points") + offset.points,
    multiplied: Math.round(gain("points") * multiplier) + offset.multiplied,
    units: gain("units") + offset.units,
  };
  const debt = subtractScore(balance, shownScore(balance));
  // A figure that is published above zero stays as it is.
  return {
    points: shown.points > 0 ? 0 : debt.points,
    multiplied: shown.multiplied > 0 ? 0 : debt.multiplied,
    units: shown.units > 0 ? 0 : debt.units,
  };
}
