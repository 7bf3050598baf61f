import { chunk } from "@/lib/core/collections";
import { MINUTE_MS } from "@/lib/core/time";
import { patientFor } from "@/lib/sources/patience";
import type { Patience } from "@/lib/sources/types";
import { reportProgress } from "./records";
import type { JobContext } from "./types";

const LARGEST_BATCH = 100;
/** Inngest allows 1,000 steps in a run. */
const MOST_BATCHES = 900;
/** Both endpoints, asked twice. */
const MOST_REQUESTS_PER_READING = 4;
const SECONDS_OF_REQUESTS_PER_BATCH = 30;

export function batchSize(itemCount: number, requestsPerSecond: number): number {
  const paced = Math.floor(
    (SECONDS_OF_REQUESTS_PER_BATCH * requestsPerSecond) / MOST_REQUESTS_PER_READING,
  );
  const size = requestsPerSecond === 0 ? LARGEST_BATCH : Math.min(LARGEST_BATCH, paced);
  return Math.max(1, size, Math.ceil(itemCount / MOST_BATCHES));
}

/** Call it inside the step, since it starts the step's countdown. */
export function patienceOf({ job, steps }: JobContext): Patience {
  return patientFor(steps.budgetMs ?? 30 * MINUTE_MS, job.requestedBy !== null);
}

/** Works through items that each need a reading, one step per batch, reporting progress. */
export async function inBatches<Item, Result>(
  context: JobContext,
  items: Item[],
  work: (batch: Item[], patience: Patience) => Promise<Result>,
): Promise<Result[]> {
  const { app, job, steps } = context;
  const size = batchSize(items.length, app.config.UPSTREAM_REQUESTS_PER_SECOND);
  const results: Result[] = [];
  for (const [index, batch] of chunk(items, size).entries()) {
    const result = await steps.run(`batch ${index + 1}`, async () => {
      await reportProgress(app, job, index * size, items.length);
      return work(batch, patienceOf(context));
    });
    results.push(result);
  }
  return results;
}
