import { nice, ticks } from "d3-array";
import { formatCompact, ordinal } from "@/lib/core/format";
import type { ChartSpec } from "./spec";

/** The vertical axis, the same in the plain and the interactive chart. */
export interface Axis {
  /** The least and the most. */
  domain: [number, number];
  ticks: number[];
  /** From the top, in percent. */
  top(value: number): number;
  isLog?: boolean;
  format(value: number): string;
}

const MOST_EVEN_RANKS = 15;

function valuesOf({ kind, times, series, reference }: ChartSpec): number[] {
  const stacked = (sign: number): number[] =>
    times.map((_, slot) =>
      series.reduce((sum, { values }) => sum + sign * Math.max(0, sign * (values[slot] ?? 0)), 0),
    );
  const values =
    kind === "bars"
      ? [...stacked(1), ...stacked(-1), ...(reference?.values ?? [])]
      : series.flatMap((line) => line.values);
  return values.map((value) => value ?? 0);
}

export function axisOf(spec: ChartSpec): Axis {
  const values = valuesOf(spec);
  if (spec.kind === "ranks") {
    const last = Math.max(2, ...values);
    // Beside a team that is far down, the leaders' lines would merge on an even scale.
    const isLog = last > MOST_EVEN_RANKS;
    const top = (rank: number): number =>
      100 * (isLog ? Math.log(rank) / Math.log(last) : (rank - 1) / (last - 1));
    const marks = isLog
      ? [2, 5, 10, 20, 50, 100, 200, 500, 1000]
      : ticks(1, last, Math.min(last - 1, 6));
    return {
      domain: [1, last],
      ticks: [
        1,
        ...marks.filter((rank) => Number.isInteger(rank) && rank <= last && top(rank) > 100 / 12),
      ],
      top,
      isLog,
      format: ordinal,
    };
  }
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const [low, high] = nice(least, Math.max(most, least + 4), 10);
  return {
    domain: [low, high],
    ticks: ticks(low, high, 4),
    top: (value) => (100 * (high - value)) / (high - low),
    format: formatCompact,
  };
}
