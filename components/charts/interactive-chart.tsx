"use client";

import { useMemo, type ReactNode } from "react";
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
import { formatCompact, formatNumber, truncate } from "@/lib/core/format";
import { formatTime } from "@/lib/core/format-time";
import {
  AXIS_STYLE,
  fillOf,
  LABEL_STYLE,
  lineStyle,
  REFERENCE_STYLE,
  type ChartSpec,
} from "./spec";

const TICK = { fill: "var(--color-muted)", fontSize: 11 };
const TOOLTIP_ROWS = 8;

function Readout({ spec, slot, zone }: { spec: ChartSpec; slot: number; zone: string }): ReactNode {
  const rows = [...spec.series, ...(spec.reference ? [spec.reference] : [])].flatMap(
    ({ name, values }) => (values[slot] == null ? [] : { name, value: values[slot] }),
  );
  if (spec.kind === "lines") rows.sort((a, b) => b.value - a.value);
  return (
    <div
      role="status"
      className="rounded-lg border border-line bg-card px-3 py-2 text-xs shadow-lg"
    >
      <p className="font-semibold">
        {formatTime(
          new Date(spec.times[slot] ?? 0),
          spec.kind === "lines" ? "full" : LABEL_STYLE[spec.resolution],
          zone,
        )}
      </p>
      {spec.missing?.includes(slot) && <p>No reading</p>}
      {rows.slice(0, TOOLTIP_ROWS).map(({ name, value }, index) => (
        <p key={index} className="flex justify-between gap-4">
          <bdi className="text-muted">{truncate(name, 24)}</bdi>
          <span className="figure">{formatNumber(value)}</span>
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
  const label = (time: number): string =>
    formatTime(new Date(time), AXIS_STYLE[spec.resolution], zone);
  const still = { isAnimationActive: false };
  return (
    <ResponsiveContainer>
      <ComposedChart
        data={data}
        stackOffset="sign"
        margin={{ top: 8, right: 8 }}
        aria-label={spec.description}
      >
        <CartesianGrid vertical={false} stroke="var(--color-line)" />
        <XAxis
          dataKey="time"
          tickFormatter={label}
          tick={TICK}
          tickLine={false}
          axisLine={false}
          minTickGap={28}
          height={24}
        />
        <YAxis
          tickFormatter={formatCompact}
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
              {...lineStyle(index)}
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
}
