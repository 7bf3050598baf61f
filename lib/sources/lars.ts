import { z } from "zod";
import { nameKey } from "@/lib/core/fields";
import { MAX_MULTIPLIER } from "@/lib/scoring/multiplier";
import { displayNameField, makeField, MAX_PPD, nameField } from "./hardware-fields";
import type { GetJson } from "./http";
import type { LarsClient, LarsFeed, LarsGpu } from "./types";

export const LARS_FEED_PATH = "/api/gpu_ppd/gpu_rank_list.json";

const gpuRow = z
  .object({
    fah_client_description: nameField,
    gpu_name: displayNameField,
    make: makeField,
    ppd_average_overall: z.number().min(1).max(MAX_PPD),
    ppd_samples_overall: z.int32().min(0).nullable().catch(null),
    gpu_handicap: z.number().min(1).max(MAX_MULTIPLIER).nullable().catch(null),
  })
  .transform((row): LarsGpu => ({
    name: row.fah_client_description,
    displayName: row.gpu_name,
    make: row.make,
    averagePpd: Math.round(row.ppd_average_overall),
    samples: row.ppd_samples_overall,
    handicap: row.gpu_handicap,
  }));

const feedReply = z
  .object({ folding_at_home_gpu_ppd_rank_list: z.array(z.unknown()) })
  .transform(({ folding_at_home_gpu_ppd_rank_list: rows }): LarsFeed => {
    const valid = rows.flatMap((row) => gpuRow.safeParse(row).data ?? []);
    const bestSampled = new Map<string, LarsGpu>();
    for (const gpu of valid) {
      const rival = bestSampled.get(nameKey(gpu.name));
      if (!rival || (gpu.samples ?? 0) > (rival.samples ?? 0))
        bestSampled.set(nameKey(gpu.name), gpu);
    }
    return {
      gpus: [...bestSampled.values()],
      invalidRows: rows.length - valid.length,
      duplicateRows: valid.length - bestSampled.size,
    };
  });

export function createLarsClient(getJson: GetJson): LarsClient {
  return {
    async readFeed(patience = {}) {
      const feed = await getJson(LARS_FEED_PATH, feedReply, patience);
      if (!feed.ok || feed.value.gpus.length > 0) return feed;
      return { ok: false, failure: { kind: "malformed", message: "LARS listed no usable GPU." } };
    },
  };
}
