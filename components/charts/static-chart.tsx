import type { ComponentProps, ReactNode } from "react";
import { useZone } from "@/components/ui/time";
import { formatTime } from "@/lib/core/format-time";
import { axisOf } from "./axis";
import { LineEnds } from "./line-ends";
import {
  timeAxisOf,
  type ChartSpec,
  colourOf,
  fillOf,
  lineStyle,
  REFERENCE_STYLE,
  type Series,
} from "./spec";

// Positions are percentages, so one SVG fits any width and its text keeps its size.

type Scale = (value: number) => number;

const X_LABELS = { bars: 4, lines: 3, ranks: 3 };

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

function Lines({ spec: { series }, x, y }: { spec: ChartSpec; x: Scale; y: Scale }): ReactNode {
  const trace = ({ values }: Series): string =>
    values
      .map((value, slot) =>
        value === null
          ? ""
          : `${values[slot - 1] == null ? "M" : "L"}${round(x(slot))} ${round(y(value))}`,
      )
      .join("");
  return series
    .map((line, index) => <Path key={index} d={trace(line)} {...lineStyle(series, index)} />)
    .toReversed();
}

export function StaticChart({ spec }: { spec: ChartSpec }): ReactNode {
  const { kind, times } = spec;
  const { style, ticks } = timeAxisOf(spec);
  const zone = useZone();
  const axis = axisOf(spec);
  const y = axis.top;
  const [first = 0, last = 0] = [times[0], times.at(-1)];
  const x: Scale = (slot) =>
    kind === "bars"
      ? ((slot + 0.5) * 100) / times.length
      : (100 * ((times[slot] ?? 0) - first)) / (last - first || 1);
  const step = Math.ceil(times.length / X_LABELS[kind]);
  return (
    <div className="flex h-full pt-3 pb-6 pl-11">
      <svg
        role="img"
        aria-label={spec.description}
        className="h-full min-w-0 grow overflow-visible"
        width="100%"
        fontSize={11}
        fill="var(--color-muted)"
      >
        {axis.ticks.map((tick) => (
          <g key={tick}>
            <line
              x2="100%"
              y1={percent(y(tick))}
              y2={percent(y(tick))}
              stroke="var(--color-line)"
            />
            <text x={-7} y={percent(y(tick))} dy={4} textAnchor="end">
              {axis.format(tick)}
            </text>
          </g>
        ))}
        {times.map(
          (time, slot) =>
            (ticks?.includes(time) ?? slot % step === 0) && (
              <text key={slot} x={percent(x(slot))} y="100%" dy={18} textAnchor="middle">
                {formatTime(new Date(time), style, zone)}
              </text>
            ),
        )}
        {kind === "bars" ? <Bars spec={spec} y={y} /> : <Lines spec={spec} x={x} y={y} />}
      </svg>
      {kind !== "bars" && <LineEnds series={spec.series} axis={axis} slot={times.length - 1} />}
    </div>
  );
}
