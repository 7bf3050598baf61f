import type { Boinc } from "@/lib/rigs/boinc/snapshot";
import { BOINC_TEXT_LENGTH } from "@/lib/rigs/limits";
import { amount, text, wholeNumber } from "../values";
import { valuesOf, type Entry } from "./reply";

export const CPU = "CPU";

/** By what a task's `resources` calls them. */
const GPU_KINDS = [
  ["NVIDIA GPU", "coproc_cuda"],
  ["AMD/ATI GPU", "coproc_ati"],
  ["Intel GPU", "coproc_intel_gpu"],
  ["Apple GPU", "coproc_apple_gpu"],
] as const;

/** The CPU's threads that BOINC may use, or the GPUs of one make. */
interface Pool {
  name: string;
  count: number;
}
export type Pools = Map<string, Pool>;

/** What a task runs on, and how much of it the task takes. */
export interface Usage {
  device: string;
  pool: string;
  share: number;
}

const deviceName = (name: string | undefined): string | null =>
  text(name, BOINC_TEXT_LENGTH.device)?.trim() || null;

export function describeHost(entries: Entry[]): { host: Boinc["host"]; pools: Pools } {
  const [info = {}] = valuesOf(entries, "host_info");
  const threads = wholeNumber(info.p_ncpus);
  const percent = amount(valuesOf(entries, "global_preferences")[0]?.max_ncpus_pct, 100) || 100;
  const gpus = GPU_KINDS.flatMap(([make, kind]): [string, Pool][] => {
    const [gpu] = valuesOf(entries, kind);
    const name = deviceName(gpu?.name ?? gpu?.model) ?? make;
    return gpu ? [[make, { name, count: wholeNumber(gpu.count) }]] : [];
  });
  return {
    host: {
      // The model ends in "[Family 6 Model 45 Stepping 7]".
      cpu: deviceName(info.p_model?.replace(/\[.*/, "")),
      threads,
      os: deviceName(info.os_name),
      gpus: gpus.map(([, gpu]) => gpu),
    },
    pools: new Map([[CPU, { name: CPU, count: Math.floor((threads * percent) / 100) }], ...gpus]),
  };
}

/** Reads prose such as "4 CPUs" or "0.9 CPUs + 0.5 NVIDIA GPUs (device 1)". None means one CPU. */
export function usageOf(resources: string | undefined, pools: Pools): Usage {
  const [cpus, gpus] = (resources ?? "").split(" + ");
  if (!gpus) {
    const share = amount(cpus) ?? 1;
    return { device: share >= 2 ? `${CPU} (${Math.round(share)} threads)` : CPU, pool: CPU, share };
  }
  const pool = gpus.replace(/^[\d.]+ | \(.*/g, "").replace(/GPUs$/, "GPU");
  const numbers = / \(devices? [\d, ]+\)/.exec(gpus)?.[0] ?? "";
  // Of several cards, BOINC names only the best.
  const known = pools.get(pool);
  const device = deviceName(known?.count === 1 ? known.name : pool + numbers) ?? "GPU";
  return { device, pool, share: amount(gpus) ?? 1 };
}
