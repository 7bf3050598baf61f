"use client";

import { useSyncExternalStore, type ReactNode } from "react";
import { formatTime, type TimeStyle } from "@/lib/core/format-time";

const STORAGE_KEY = "local-time";
const listeners = new Set<() => void>();
let zone: string | undefined;

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function ownZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** Storage throws where cookies are blocked; the choice then lasts for the page. */
function withStorage<T>(access: (storage: Storage) => T): T | undefined {
  try {
    return access(localStorage);
  } catch {
    return undefined;
  }
}

function chosenZone(): string {
  return (zone ??= withStorage((storage) => storage.getItem(STORAGE_KEY)) ? ownZone() : "UTC");
}

export function useZone(): string {
  return useSyncExternalStore(subscribe, chosenZone, () => "UTC");
}

export function useHydrated(): boolean {
  return useSyncExternalStore(
    subscribe,
    () => true,
    () => false,
  );
}

/** Bare text, which an SVG can hold too. */
export function TimeText({ at, style }: { at: number; style: TimeStyle }): ReactNode {
  return formatTime(new Date(at), style, useZone());
}

export function Time({ at, style = "full" }: { at: Date; style?: TimeStyle }): ReactNode {
  return <time dateTime={at.toISOString()}>{formatTime(at, style, useZone())}</time>;
}

export function ZoneSwitch(): ReactNode {
  const current = useZone();
  const canSwitch = useHydrated() && ownZone() !== "UTC";
  function toggle(): void {
    zone = current === "UTC" ? ownZone() : "UTC";
    withStorage((storage) => storage.setItem(STORAGE_KEY, zone === "UTC" ? "" : "yes"));
    listeners.forEach((listener) => listener());
  }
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
