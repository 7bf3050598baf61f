import type { ReactNode } from "react";
import { Emblem } from "@/components/teams/emblem";
import type { Axis } from "./axis";
import { lineColour, type Series } from "./spec";

/** Room for two lines of text, in percent of the plot's height. */
const GAP = 13;

/** Spreads the labels down, then back up from the floor, so that none hides another. */
function spread(ends: number[]): number[] {
  const gap = Math.min(GAP, 100 / Math.max(1, ends.length - 1));
  let above = -Infinity;
  return ends
    .map((end) => (above = Math.max(end, above + gap)))
    .map((top, place) => Math.min(top, 100 - (ends.length - 1 - place) * gap));
}

/** Names to the right of a plot, each tied to where its line is at `slot`. As high as the plot. */
export function LineEnds({
  series,
  axis,
  slot,
}: {
  series: Series[];
  axis: Axis;
  slot: number;
}): ReactNode {
  const lines = series
    .map((line, index) => ({
      ...line,
      index,
      colour: lineColour(series, index),
      end: axis.top(line.values[slot] ?? axis.domain[0]),
    }))
    .sort((a, b) => a.end - b.end);
  const tops = spread(lines.map(({ end }) => end)).map((top) => top.toFixed(1));
  return (
    <div aria-hidden className="relative w-(--ends) shrink-0">
      <svg
        viewBox="0 0 10 100"
        preserveAspectRatio="none"
        className="absolute h-full w-2.5 overflow-visible"
      >
        {lines.map(({ index, colour, end }, place) => (
          <path
            key={index}
            d={`M0 ${end.toFixed(1)}L10 ${tops[place]}`}
            stroke={colour}
            vectorEffect="non-scaling-stroke"
          />
        ))}
      </svg>
      {lines.map(({ index, name, look, colour, bold }, place) => (
        <p key={index} className="line-end" style={{ top: `${tops[place]}%` }}>
          <Emblem look={look ?? { colour, emblem: null, letters: "" }} />
          <bdi className={bold ? "font-bold" : undefined}>{name}</bdi>
        </p>
      ))}
    </div>
  );
}
