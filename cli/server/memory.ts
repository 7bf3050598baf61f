import { setFlagsFromString } from "node:v8";
import type { Config } from "@/lib/core/config";

/** Keeps a busy server's memory small and flat. `npm run bench` shows the effect. */
export function limitMemory({ LOG_LEVEL }: Config): void {
  // On a machine with much memory, V8 lets the heap grow fourfold before it collects.
  setFlagsFromString("--heap-growing-percent=50");

  // React ends each render with an Error. Its stack holds the Immediate that ran it, which links
  // to those of other renders, so renders that keep overlapping would never be collected.
  if (LOG_LEVEL !== "debug" && LOG_LEVEL !== "trace") Error.stackTraceLimit = 0;
}
