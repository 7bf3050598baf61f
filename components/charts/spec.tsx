import type { ReactNode } from "react";
import type { TimeStyle } from "@/lib/core/format-time";
import type { TeamLook } from "@/lib/core/team-look";
import type { Resolution } from "@/lib/standings/history/period";

export interface Series {
  name: string;
  /** Null where there is no figure. */
  values: (number | null)[];
  /** Lines: a team's colour and emblem, and whether it is the reader's own. */
  look?: TeamLook;
  bold?: boolean;
}

export interface ChartSpec {
  /** Unique on the page. */
  id: string;
  /** Ranks are lines with the smallest on top. */
  kind: "bars" | "lines" | "ranks";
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

/** How many series have a colour of their own. */
export const STYLED_SERIES = 6;

const DASHES = [undefined, "9 4", "1 5", "12 4 1 4", "4 5", "18 6"];
/** Hatches in a 6 × 6 tile. */
const HATCHES = ["", "M0 6L6 0", "M3 3h.1", "M0 3H6", "M0 0L6 6", "M0 6L6 0M0 0L6 6"];

export const REFERENCE_STYLE = {
  stroke: "var(--color-ink)",
  strokeWidth: 1.5,
  strokeDasharray: "5 4",
};
const AXIS_STYLE: Record<Resolution, TimeStyle> = {
  hour: "clock-zone",
  day: "day-month",
  month: "month",
};
export const LABEL_STYLE: Record<Resolution, TimeStyle> = {
  hour: "full",
  day: "day",
  month: "month-year",
};

const HOURS_BY_THE_CLOCK = 48;

/** Over several days a clock's time says nothing, so their midnights are marked with the date. */
export function timeAxisOf({ resolution, times }: ChartSpec): {
  style: TimeStyle;
  ticks?: number[];
} {
  return resolution === "hour" && times.length > HOURS_BY_THE_CLOCK
    ? { style: "day-month", ticks: times.filter((time) => time % 86_400_000 === 0) }
    : { style: AXIS_STYLE[resolution] };
}

export function colourOf(index: number): string {
  return index < STYLED_SERIES ? `var(--color-series-${index})` : "var(--color-control)";
}

export function lineColour(series: Series[], index: number): string {
  return series[index]?.look?.colour ?? colourOf(index);
}

/** Every line has its name at its end. Those that share a colour differ in their dashes too. */
export function lineStyle(
  series: Series[],
  index: number,
): { stroke: string; strokeWidth: number; strokeDasharray?: string; strokeLinecap: "round" } {
  const stroke = lineColour(series, index);
  const earlier = series.filter(
    (_, other) => other < index && lineColour(series, other) === stroke,
  );
  return {
    stroke,
    strokeWidth: series[index]?.bold ? 4 : 2.25,
    strokeDasharray: DASHES[earlier.length],
    strokeLinecap: "round",
  };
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
