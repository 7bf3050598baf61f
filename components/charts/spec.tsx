import type { ReactNode } from "react";
import type { TimeStyle } from "@/lib/core/format-time";
import type { Resolution } from "@/lib/standings/history/period";

export interface Series {
  name: string;
  /** Null where there is no figure. */
  values: (number | null)[];
  colour?: string;
}

export interface ChartSpec {
  /** Unique on the page. */
  id: string;
  kind: "bars" | "lines";
  /** The text alternative. */
  description: string;
  resolution: Resolution;
  times: number[];
  series: Series[];
  /** Bars: which of the times have no reading. */
  missing?: number[];
  /** Bars: a level to compare with. */
  reference?: Series;
}

/** Series past this many are drawn thin and grey. */
export const STYLED_SERIES = 6;

const DASHES = [undefined, "9 4", "1 5", "12 4 1 4", "4 5", "18 6"];
/** Hatches in a 6 × 6 tile. */
const HATCHES = ["", "M0 6L6 0", "M3 3h.1", "M0 3H6", "M0 0L6 6", "M0 6L6 0M0 0L6 6"];

export const REFERENCE_STYLE = {
  stroke: "var(--color-ink)",
  strokeWidth: 1.5,
  strokeDasharray: "5 4",
};
export const AXIS_STYLE: Record<Resolution, TimeStyle> = {
  hour: "clock-zone",
  day: "day-month",
  month: "month",
};
export const LABEL_STYLE: Record<Resolution, TimeStyle> = {
  hour: "full",
  day: "day",
  month: "month-year",
};

export function colourOf(index: number): string {
  return index < STYLED_SERIES ? `var(--color-series-${index})` : "var(--color-control)";
}

/** Each series has a dash or hatch of its own, so that colour is never the only difference. */
export function lineStyle(index: number): {
  stroke: string;
  strokeWidth: number;
  strokeDasharray?: string;
  strokeLinecap: "round";
  opacity?: number;
} {
  const common = { stroke: colourOf(index), strokeLinecap: "round" } as const;
  return index < STYLED_SERIES
    ? { ...common, strokeWidth: 2.5, strokeDasharray: DASHES[index] }
    : { ...common, strokeWidth: 1, opacity: 0.5 };
}

export function fillOf(chartId: string, index: number | "missing"): string {
  return `url(#${chartId}-${index})`;
}

export function Patterns({ spec }: { spec: ChartSpec }): ReactNode {
  const tile = { width: 6, height: 6, patternUnits: "userSpaceOnUse" };
  return (
    <svg aria-hidden className="absolute size-0">
      {spec.series.map((_, index) => (
        <pattern key={index} id={`${spec.id}-${index}`} {...tile}>
          <rect width={6} height={6} fill={colourOf(index)} />
          <path
            d={HATCHES[index]}
            stroke="var(--color-card)"
            strokeWidth={index === 2 ? 2.5 : 1}
            strokeLinecap="round"
          />
        </pattern>
      ))}
      <pattern id={`${spec.id}-missing`} {...tile}>
        <path d={HATCHES[4]} stroke="var(--color-control)" strokeWidth={0.75} />
      </pattern>
    </svg>
  );
}
