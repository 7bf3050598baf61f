"use client";

import { useSyncExternalStore, type ReactNode } from "react";
import { formatTime, type TimeStyle } from "@/lib/core/format-time";
import { stored } from "./stored";

const localTime = stored("local-time");
const never = (): (() => void) => () => {};

function ownZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone;
}

export function useZone(): string {
  return localTime.use() ? ownZone() : "UTC";
}

export function useHydrated(): boolean {
  return useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
}

export function Time({ at, style = "full" }: { at: Date; style?: TimeStyle }): ReactNode {
  return <time dateTime={at.toISOString()}>{formatTime(at, style, useZone())}</time>;
}

export function ZoneSwitch(): ReactNode {
  const current = useZone();
  const canSwitch = useHydrated() && ownZone() !== "UTC";
  const toggle = (): void => localTime.set(current === "UTC" ? "yes" : null);
  return (
    <span>
      Times are in {current.replaceAll("_", " ")}.{" "}
      {canSwitch && (
        <button type="button" className="link" onClick={toggle}>
          {current === "UTC" ? "Use my time zone" : "Use UTC"}
        </button>
      )}
    </span>
  );
}
