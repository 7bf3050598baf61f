/** What a preview was made for, so that edited figures are previewed again instead of applied. */
export function adjustmentTerms({
  month,
  membershipId,
  mode,
  points,
  multiplied,
  units,
}: Record<string, string>): string {
  return JSON.stringify([month, membershipId, mode, points, multiplied, units]);
}
