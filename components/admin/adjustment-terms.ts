/** What a preview was made for, so that edited figures are previewed again instead of applied. */
export function adjustmentTerms({
  month,
  mode,
  points,
  multiplied,
  units,
}: Record<string, string>): string {
  return JSON.stringify([month, mode, points, multiplied, units]);
}
