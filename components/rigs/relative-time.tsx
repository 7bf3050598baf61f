"use client";

import { useSyncExternalStore, type ReactNode } from "react";
import { useZone } from "@/components/ui/time";
import { formatRelative } from "@/lib/core/format-relative";
import { formatTime } from "@/lib/core/format-time";
import { DAY_MS, SECOND_MS } from "@/lib/core/time";

const TICK_MS = 10 * SECOND_MS;
let correctionMs: number | undefined;

/**
 * A cached page is older than it looks, so the device's clock counts. But it is taken to be wrong
 * if, on arrival, it puts the page in the future or more than a day ago.
 */
function siteTime(renderedAt: number): number {
  const age = Date.now() - renderedAt;
  correctionMs ??= age < 0 || age > DAY_MS ? -age : 0;
  return renderedAt + Math.max(0, age + correctionMs);
}

function subscribe(onTick: () => void): () => void {
  const timer = setInterval(onTick, TICK_MS);
  // Phones stop timers in the background.
  document.addEventListener("visibilitychange", onTick);
  return () => {
    clearInterval(timer);
    document.removeEventListener("visibilitychange", onTick);
  };
}

/** "In 10 min", kept right while the page is open. `now` is the time of the render. */
export function RelativeTime({ at, now }: { at: Date; now: Date }): ReactNode {
  const words = useSyncExternalStore(
    subscribe,
    () => formatRelative(at.getTime() - siteTime(now.getTime())),
    () => formatRelative(at.getTime() - now.getTime()),
  );
  return (
    <time dateTime={at.toISOString()} title={formatTime(at, "full", useZone())}>
      {words}
    </time>
  );
}
