"use client";

import { lazy, Suspense, useState, type ReactNode } from "react";
import { useHydrated } from "@/components/ui/time";
import type { ChartSpec } from "./spec";

// Recharts is over 100 KB and renders nothing on the server, so it loads only on demand.
const InteractiveChart = lazy(() => import("./interactive-chart"));

export function ChartFrame({
  spec,
  legend,
  children,
}: {
  spec: ChartSpec;
  legend: ReactNode;
  children: ReactNode;
}): ReactNode {
  const [mode, setMode] = useState<"waiting" | "interactive" | "plain">("waiting");
  const interactive = mode === "interactive";
  const wake = (): void => setMode((current) => (current === "waiting" ? "interactive" : current));
  return (
    <div className="space-y-2">
      {/* A finger that is only scrolling past does not count; a tap does. */}
      <div
        className="h-64 sm:h-72"
        onPointerMove={(event) => event.pointerType === "mouse" && wake()}
        onClick={wake}
      >
        {interactive ? (
          <Suspense fallback={children}>
            <InteractiveChart spec={spec} />
          </Suspense>
        ) : (
          children
        )}
      </div>
      <div className="flex flex-col items-start gap-2 sm:flex-row sm:gap-3">
        {legend}
        {useHydrated() && (
          <button
            type="button"
            className="link -my-1 shrink-0 py-1 text-xs"
            onClick={() => setMode(interactive ? "plain" : "interactive")}
          >
            {interactive ? "Simple chart" : "Explore chart"}
          </button>
        )}
      </div>
    </div>
  );
}
