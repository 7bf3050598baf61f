/** Lifetime points and work units of one counter. */
export interface Totals {
  points: number;
  units: number;
}
