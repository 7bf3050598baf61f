import { scaleLinear, type ScaleLinear } from "d3-scale";
import type { ComponentProps, ReactNode } from "react";
import { TimeText } from "@/components/ui/time";
import { formatCompact } from "@/lib/core/format";
import {
  AXIS_STYLE,
  colourOf,
  fillOf,
  lineStyle,
  REFERENCE_STYLE,
  STYLED_SERIES,
  type ChartSpec,
} from "./spec";

// Positions are percentages, so one SVG fits any width and its text keeps its size.

type Scale = ScaleLinear<number, number>;

const X_LABELS = 4;
const MARKER_GAP_PERCENT = 7.5;

const round = (value: number): number => Math.round(value * 100) / 100;
const percent = (value: number): string => `${round(value)}%`;

function Path(props: ComponentProps<"path">): ReactNode {
  return (
    <svg aria-hidden viewBox="0 0 100 100" preserveAspectRatio="none" overflow="visible">
      <path fill="none" vectorEffect="non-scaling-stroke" strokeLinejoin="round" {...props} />
    </svg>
  );
}

function Bars({ spec, y }: { spec: ChartSpec; y: Scale }): ReactNode {
  const band = 100 / spec.times.length;
  const box = (slot: number, top: number, bottom: number): string =>
    `M${round((slot + 0.12) * band)} ${round(top)}h${round(band * 0.76)}V${round(bottom)}h${round(-band * 0.76)}z`;
  const place = (slot: number): { x: string; width: string } => ({
    x: percent((slot + 0.12) * band),
    width: percent(band * 0.76),
  });
  const bars = spec.times.flatMap((_, slot) => {
    const stack = { up: 0, down: 0 };
    return spec.series.map(({ values }, index) => {
      const value = values[slot];
      if (!value) return null;
      const side = value > 0 ? "up" : "down";
      const [from, to] = [y(stack[side]), y((stack[side] += value))];
      return (
        <rect
          key={`${slot}-${index}`}
          {...place(slot)}
          y={percent(Math.min(from, to))}
          height={percent(Math.abs(from - to))}
          fill={fillOf(spec.id, index)}
        />
      );
    });
  });
  const zeros = spec.times.map((_, slot) =>
    spec.series.some(({ values }) => values[slot] === 0) &&
    spec.series.every(({ values }) => !values[slot])
      ? box(slot, y(0), y(0))
      : "",
  );
  const level = spec.reference?.values.map((value, slot, all) =>
    value
      ? `${all[slot - 1] ? "L" : "M"}${round(slot * band)} ${round(y(value))}h${round(band)}`
      : "",
  );
  return (
    <>
      {spec.missing?.map((slot) => (
        <rect
          key={slot}
          {...place(slot)}
          height="100%"
          fill={fillOf(spec.id, "missing")}
          data-missing
        />
      ))}
      {bars}
      <Path d={zeros.join("")} stroke={colourOf(0)} strokeWidth={3} />
      {level && <Path d={level.join("")} {...REFERENCE_STYLE} />}
    </>
  );
}

function Lines({
  spec,
  x,
  y,
}: {
  spec: ChartSpec;
  x: (slot: number) => number;
  y: Scale;
}): ReactNode {
  const ends = spec.series
    .slice(0, STYLED_SERIES)
    .map(({ values }, index) => ({ index, top: y(values.at(-1) ?? 0) }))
    .sort((a, b) => a.top - b.top);
  // Spread the numbered markers down, then back up from the floor, so that none hides another.
  ends.forEach(
    (end, place) =>
      (end.top = Math.max(end.top, (ends[place - 1]?.top ?? -Infinity) + MARKER_GAP_PERCENT)),
  );
  ends.forEach(
    (end, place) =>
      (end.top = Math.min(end.top, 100 - (ends.length - 1 - place) * MARKER_GAP_PERCENT)),
  );
  return (
    <>
      {spec.series
        .map(({ values }, index) => (
          <Path
            key={index}
            d={`M${values.map((value, slot) => `${round(x(slot))} ${round(y(value ?? 0))}`).join("L")}`}
            {...lineStyle(index)}
          />
        ))
        .toReversed()}
      {ends.map(({ index, top }) => (
        <svg key={index} aria-hidden x="100%" y={percent(top)} overflow="visible">
          <circle cx={13} r={8} fill="var(--color-card)" stroke={colourOf(index)} strokeWidth={2} />
          <text
            x={13}
            dy={3.5}
            textAnchor="middle"
            fontSize={10}
            fontWeight={700}
            fill="var(--color-ink)"
          >
            {letterOf(index)}
          </text>
        </svg>
      ))}
    </>
  );
}

export function letterOf(index: number): string {
  return String.fromCharCode(65 + index);
}

function valueRange({ kind, times, series, reference }: ChartSpec): number[] {
  const stacked = (sign: number): number[] =>
    times.map((_, slot) =>
      series.reduce((sum, { values }) => sum + sign * Math.max(0, sign * (values[slot] ?? 0)), 0),
    );
  const values =
    kind === "bars"
      ? [...stacked(1), ...stacked(-1), ...(reference?.values ?? [])]
      : series.flatMap((line) => line.values);
  const numbers = values.map((value) => value ?? 0);
  return [Math.min(0, ...numbers), Math.max(4, ...numbers)];
}

export function StaticChart({ spec }: { spec: ChartSpec }): ReactNode {
  const { kind, times, resolution } = spec;
  const y = scaleLinear(valueRange(spec), [100, 0]).nice();
  const timeScale = scaleLinear([times[0] ?? 0, times.at(-1) ?? 0], [0, 100]);
  const x = (slot: number): number =>
    kind === "bars" ? ((slot + 0.5) * 100) / times.length : timeScale(times[slot] ?? 0);
  const step = Math.ceil(times.length / X_LABELS);
  return (
    <div className={`h-full pt-2 pb-6 pl-11 ${kind === "lines" ? "pr-6" : ""}`}>
      <svg
        role="img"
        aria-label={spec.description}
        width="100%"
        height="100%"
        overflow="visible"
        fontSize={11}
        fill="var(--color-muted)"
      >
        {y.ticks(4).map((tick) => (
          <g key={tick}>
            <line
              x2="100%"
              y1={percent(y(tick))}
              y2={percent(y(tick))}
              stroke="var(--color-line)"
            />
            <text x={-7} y={percent(y(tick))} dy={4} textAnchor="end">
              {formatCompact(tick)}
            </text>
          </g>
        ))}
        {times.map(
          (time, slot) =>
            slot % step === 0 && (
              <text key={slot} x={percent(x(slot))} y="100%" dy={18} textAnchor="middle">
                <TimeText at={time} style={AXIS_STYLE[resolution]} />
              </text>
            ),
        )}
        {kind === "bars" ? <Bars spec={spec} y={y} /> : <Lines spec={spec} x={x} y={y} />}
      </svg>
    </div>
  );
}
