import { expect, test } from "vitest";
import { batchSize } from "@/lib/platform/jobs/batches";

test("3,000 participants fit Inngest's 1,000 steps, at 30 s of requests a step", () => {
  expect(batchSize(3000, 2)).toBe(15);
  for (const rate of [0, 0.1, 2, 500])
    expect(Math.ceil(3000 / batchSize(3000, rate))).toBeLessThanOrEqual(900);
});
