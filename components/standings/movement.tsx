import type { ReactNode } from "react";
import { count } from "@/lib/core/format";

export function Movement({ places }: { places: number | null }): ReactNode {
  if (!places) return null;
  const label = `${places > 0 ? "Up" : "Down"} ${count(Math.abs(places), "place")} in 24 hours`;
  return (
    <span
      role="img"
      aria-label={label}
      title={label}
      className="move"
      data-down={places < 0 ? "" : undefined}
    >
      {`${places > 0 ? "▲" : "▼"}${Math.abs(places)}`}
    </span>
  );
}
