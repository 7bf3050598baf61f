"use client";
import { lazy, type ReactNode, Suspense, useState } from "react";
import { useHydrated } from "@/components/ui/time";
import { Legend } from "./legend";
import { type ChartSpec, Patterns } from "./spec";
import { StaticChart } from "./static-chart";

// Recharts is over 100 KB and renders nothing on the server, so it loads only on demand.
const InteractiveChart = lazy(() => import("./interactive-chart"));

/** Plain SVG in the HTML; Recharts takes over when someone reaches for it. */
export function Chart({ spec, caption }: { spec: ChartSpec; caption?: string }): ReactNode {
  const [mode, setMode] = useState<"waiting" | "interactive" | "plain">("waiting");
  const interactive = mode === "interactive";
  const wake = (): void => setMode((current) => (current === "waiting" ? "interactive" : current));
  const plain = <StaticChart spec={spec} />;
  return (
    <div className="relative space-y-2 [--ends:6.25rem] sm:[--ends:9rem]">
      {spec.kind === "bars" && <Patterns spec={spec} />}
      {/* A finger that is only scrolling past does not count; a tap does. */}
      <div
        className="h-60 sm:h-80"
        onPointerMove={(event) => event.pointerType === "mouse" && wake()}
        onClick={wake}
      >
        {interactive ? (
          <Suspense fallback={plain}>
            <InteractiveChart spec={spec} />
          </Suspense>
        ) : (
          plain
        )}
      </div>
      <div className="flex items-start gap-3 text-xs text-muted">
        <div className="min-w-0 grow">
          {spec.kind === "bars" ? <Legend spec={spec} /> : caption}
        </div>
        {useHydrated() && (
          <button
            type="button"
            className="link -my-1 shrink-0 py-1"
            onClick={() => setMode(interactive ? "plain" : "interactive")}
          >
            {interactive ? "Simple chart" : "Explore chart"}
          </button>
        )}
      </div>
    </div>
  );
}
