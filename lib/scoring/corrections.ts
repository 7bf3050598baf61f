import { lastInstant, monthOf } from "./calendar";
import { applyAdjustments } from "./happenings/deductions";

interface Movement {
  at: Date;
  multiplied: number;
}

/** `applyAdjustments` for the gains of one month, in any order and dated by their readings. */
export function withoutCorrected<T extends Movement>(
  gains: readonly T[],
  deductions: readonly Movement[],
): T[] {
  const [first] = deductions;
  // The month's last gain can be read after its end, where its later deductions are dated.
  const end = first ? lastInstant(monthOf(first.at)).getTime() : Infinity;
  const dated = <Row extends Movement>(
    rows: readonly Row[],
  ): { row: Row; at: number; amount: number }[] =>
    rows
      .map((row) => ({ row, at: Math.min(row.at.getTime(), end), amount: row.multiplied }))
      .sort((a, b) => a.at - b.at);
  const { earned } = applyAdjustments(dated(gains), dated(deductions));
  return earned.map(({ row, amount }) => ({ ...row, multiplied: amount }));
}
