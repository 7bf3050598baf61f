"use client";

import { type ReactNode, useMemo, useState } from "react";
import {
  Bar,
  Brush,
  CartesianGrid,
  ComposedChart,
  Line,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from "recharts";
import { useZone } from "@/components/ui/time";
import { formatNumber, ordinal, truncate } from "@/lib/core/format";
import { formatTime } from "@/lib/core/format-time";
import {
  timeAxisOf,
  fillOf,
  LABEL_STYLE,
  lineStyle,
  REFERENCE_STYLE,
  type ChartSpec,
} from "./spec";

import { axisOf } from "./axis";
import { LineEnds } from "./line-ends";

const TICK = { fill: "var(--color-muted)", fontSize: 11 };
const TOOLTIP_ROWS = 8;

function Readout({ spec, slot, zone }: { spec: ChartSpec; slot: number; zone: string }): ReactNode {
  const rows = [...spec.series, ...(spec.reference ? [spec.reference] : [])].flatMap(
    ({ name, values }) => (values[slot] == null ? [] : { name, value: values[slot] }),
  );
  if (spec.kind !== "bars")
    rows.sort((a, b) => (spec.kind === "ranks" ? a.value - b.value : b.value - a.value));
  return (
    <div
      role="status"
      className="rounded-lg border border-line bg-card px-3 py-2 text-xs shadow-lg"
    >
      <p className="font-semibold">
        {formatTime(
          new Date(spec.times[slot] ?? 0),
          spec.kind === "bars" ? LABEL_STYLE[spec.resolution] : "full",
          zone,
        )}
      </p>
      {spec.missing?.includes(slot) && <p>No reading</p>}
      {rows.slice(0, TOOLTIP_ROWS).map(({ name, value }, index) => (
        <p key={index} className="flex justify-between gap-4">
          <bdi className="text-muted">{truncate(name, 24)}</bdi>
          <span className="figure">
            {spec.kind === "ranks" ? ordinal(value) : formatNumber(value)}
          </span>
        </p>
      ))}
    </div>
  );
}

export default function InteractiveChart({ spec }: { spec: ChartSpec }): ReactNode {
  const zone = useZone();
  const data = useMemo(
    () =>
      spec.times.map((time, slot) => ({
        time,
        missing: spec.missing?.includes(slot) ? 1 : 0,
        reference: spec.reference?.values[slot],
        ...Object.fromEntries(
          spec.series.map(({ values }, index) => [`series${index}`, values[slot]]),
        ),
      })),
    [spec],
  );
  const { style, ticks } = timeAxisOf(spec);
  const label = (time: number): string => formatTime(new Date(time), style, zone);
  const still = { isAnimationActive: false };
  const axis = axisOf(spec);
  const [lastShown, setLastShown] = useState(Infinity);
  const isBars = spec.kind === "bars";
  const chart = (
    <ResponsiveContainer>
      <ComposedChart
        data={data}
        stackOffset="sign"
        margin={{ top: 12, right: isBars ? 8 : 0 }}
        aria-label={spec.description}
      >
        <CartesianGrid vertical={false} stroke="var(--color-line)" />
        <XAxis
          dataKey="time"
          ticks={ticks}
          tickFormatter={label}
          tick={TICK}
          tickLine={false}
          axisLine={false}
          minTickGap={28}
          height={24}
        />
        <YAxis
          {...(!isBars && {
            domain: axis.domain,
            ticks: axis.ticks,
            reversed: spec.kind === "ranks",
            scale: axis.isLog ? "log" : "linear",
          })}
          tickFormatter={axis.format}
          tick={TICK}
          tickLine={false}
          axisLine={false}
          width={44}
        />
        <XAxis xAxisId="missing" dataKey="time" hide />
        <YAxis yAxisId="missing" domain={[0, 1]} hide />
        <Tooltip
          {...still}
          filterNull={false}
          cursor={{ stroke: "var(--color-control)" }}
          content={({ active, label: time }) =>
            active && <Readout spec={spec} slot={spec.times.indexOf(Number(time))} zone={zone} />
          }
        />
        {spec.kind === "bars" && (
          <Bar
            dataKey="missing"
            xAxisId="missing"
            yAxisId="missing"
            fill={fillOf(spec.id, "missing")}
            {...still}
          />
        )}
        {spec.series.map((_, index) =>
          spec.kind === "bars" ? (
            <Bar
              key={index}
              dataKey={`series${index}`}
              stackId="total"
              fill={fillOf(spec.id, index)}
              {...still}
            />
          ) : (
            <Line
              key={index}
              dataKey={`series${index}`}
              dot={false}
              {...lineStyle(spec.series, index)}
              {...still}
            />
          ),
        )}
        {spec.reference && (
          <Line
            dataKey="reference"
            type="step"
            dot={false}
            activeDot={false}
            {...REFERENCE_STYLE}
            {...still}
          />
        )}
        <Brush
          onChange={({ endIndex }) => setLastShown(endIndex)}
          dataKey="time"
          height={22}
          travellerWidth={12}
          tickFormatter={label}
          fill="var(--color-sunken)"
          stroke="var(--color-control)"
        />
      </ComposedChart>
    </ResponsiveContainer>
  );
  if (isBars) return chart;
  return (
    <div className="flex h-full">
      <div className="min-w-0 grow">{chart}</div>
      {/* Level with the plot: under its margin, and over its axis and brush. */}
      <div className="flex pt-3 pb-11.5">
        <LineEnds
          series={spec.series}
          axis={axis}
          slot={Math.min(lastShown, spec.times.length - 1)}
        />
      </div>
    </div>
  );
}
