import { groupBy } from "@/lib/core/collections";
import { nameKey } from "@/lib/core/fields";
import { multiplierFor, roundMultiplier } from "@/lib/scoring/multiplier";
import type { LarsGpu } from "@/lib/sources/types";
import type { Hardware } from "./queries";

export interface LarsPlan {
  add: Omit<Hardware, "id">[];
  change: { before: Hardware; after: Hardware }[];
  /** In use, and gone from the feed for the first time. They are among the changes. */
  unlisted: number;
  remove: Hardware[];
  /** Feed rows passed over because manual hardware has their name. */
  manual: number;
}

/** What an import would do. Manual hardware is never touched, and hardware in use never removed. */
export function planLarsImport(
  gpus: LarsGpu[],
  existing: Hardware[],
  idsInUse: ReadonlySet<number>,
): LarsPlan {
  const plan: LarsPlan = { add: [], change: [], unlisted: 0, remove: [], manual: 0 };
  const bestPpd = Math.max(...gpus.map((gpu) => gpu.averagePpd));
  // An earlier release may have stored names that now count as the same.
  const unmatched = groupBy(existing, (item) => nameKey(item.name));

  for (const { handicap, ...gpu } of gpus.toSorted((a, b) =>
    nameKey(a.name) < nameKey(b.name) ? -1 : 1,
  )) {
    const multiplier =
      handicap === null ? multiplierFor(bestPpd, gpu.averagePpd) : roundMultiplier(handicap);
    const listed = { ...gpu, multiplier, type: "GPU", source: "lars", unlisted: false } as const;
    const namesakes = unmatched.get(nameKey(gpu.name)) ?? [];
    unmatched.delete(nameKey(gpu.name));
    if (namesakes.length === 0) plan.add.push(listed);
    for (const before of namesakes) {
      const after = {
        ...listed,
        id: before.id,
        name: namesakes.length > 1 ? before.name : gpu.name,
      };
      if (before.source === "manual") plan.manual += 1;
      else if ((Object.keys(after) as (keyof Hardware)[]).some((key) => after[key] !== before[key]))
        plan.change.push({ before, after });
    }
  }
  for (const item of [...unmatched.values()].flat()) {
    if (item.source === "manual") continue;
    if (!idsInUse.has(item.id)) {
      plan.remove.push(item);
      continue;
    }
    // From its last PPD, so that it keeps pace with its equals when a faster card appears.
    const multiplier =
      item.type === "GPU" ? multiplierFor(bestPpd, item.averagePpd) : item.multiplier;
    if (!item.unlisted) plan.unlisted += 1;
    if (!item.unlisted || multiplier !== item.multiplier)
      plan.change.push({ before: item, after: { ...item, multiplier, unlisted: true } });
  }
  return plan;
}
