import type { ReactNode } from "react";
import { ChartFrame } from "./chart-frame";
import {
  fillOf,
  lineStyle,
  Patterns,
  REFERENCE_STYLE,
  STYLED_SERIES,
  type ChartSpec,
} from "./spec";
import { letterOf, StaticChart } from "./static-chart";

function Key({ swatch, children }: { swatch: ReactNode; children: ReactNode }): ReactNode {
  return (
    <li className="flex max-w-full items-center gap-1.5">
      <svg aria-hidden width={28} height={12} className="shrink-0">
        {swatch}
      </svg>
      <span className="truncate">{children}</span>
    </li>
  );
}

function Legend({ spec }: { spec: ChartSpec }): ReactNode {
  const line = (style: object): ReactNode => <path d="M1 6H27" {...style} />;
  const block = (fill: string): ReactNode => <rect width={28} height={12} rx={2} fill={fill} />;
  const others = spec.series.length - STYLED_SERIES;
  return (
    <ul
      aria-label="Legend"
      className="flex max-w-full min-w-0 flex-1 flex-wrap gap-x-4 gap-y-1.5 text-xs text-muted"
    >
      {spec.series.slice(0, STYLED_SERIES).map(({ name }, index) => (
        <Key
          key={index}
          swatch={spec.kind === "bars" ? block(fillOf(spec.id, index)) : line(lineStyle(index))}
        >
          {spec.kind === "lines" && <b className="text-ink">{letterOf(index)} </b>}
          <bdi>{name}</bdi>
        </Key>
      ))}
      {others > 0 && <Key swatch={line(lineStyle(STYLED_SERIES))}>{others} more</Key>}
      {spec.reference && <Key swatch={line(REFERENCE_STYLE)}>{spec.reference.name}</Key>}
      {spec.missing?.length ? (
        <Key swatch={block(fillOf(spec.id, "missing"))}>No reading</Key>
      ) : null}
    </ul>
  );
}

/** Plain SVG in the HTML; Recharts takes over when someone reaches for it. */
export function Chart({ spec }: { spec: ChartSpec }): ReactNode {
  return (
    <div className="relative">
      <Patterns spec={spec} />
      <ChartFrame spec={spec} legend={<Legend spec={spec} />}>
        <StaticChart spec={spec} />
      </ChartFrame>
    </div>
  );
}
