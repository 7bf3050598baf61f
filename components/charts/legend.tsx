import type { ReactNode } from "react";
import { type ChartSpec, fillOf, REFERENCE_STYLE } from "./spec";

function Key({ swatch, children }: { swatch: ReactNode; children: string }): ReactNode {
  return (
    <li className="flex max-w-full items-center gap-1.5">
      <svg aria-hidden width={28} height={12} className="shrink-0">
        {swatch}
      </svg>
      <bdi className="truncate">{children}</bdi>
    </li>
  );
}

/** For bars. Lines have their names at their ends. */
export function Legend({ spec }: { spec: ChartSpec }): ReactNode {
  const block = (fill: string): ReactNode => <rect width={28} height={12} rx={2} fill={fill} />;
  return (
    <ul aria-label="Legend" className="flex flex-wrap gap-x-4 gap-y-1.5">
      {spec.series.map(({ name }, index) => (
        <Key key={index} swatch={block(fillOf(spec.id, index))}>
          {name}
        </Key>
      ))}
      {spec.reference && (
        <Key swatch={<path d="M1 6H27" {...REFERENCE_STYLE} />}>{spec.reference.name}</Key>
      )}
      {spec.missing?.length ? (
        <Key swatch={block(fillOf(spec.id, "missing"))}>No reading</Key>
      ) : null}
    </ul>
  );
}
