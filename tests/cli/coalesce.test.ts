import { expect, onTestFinished, test, vi } from "vitest";
import { coalesce } from "@/cli/server/coalesce";

const nextTurn = () => new Promise(setImmediate);

/** Each answer is the number of the call that gave it. */
function numberedReads(trustMs) {
  const reads = { calls: 0, read: () => new Promise(ask) };
  const ask = coalesce(async () => {
    const call = ++reads.calls;
    await nextTurn();
    await nextTurn();
    return call;
  }, trustMs);
  return reads;
}

test("a coalesced read is never older than the question", async () => {
  const reads = numberedReads();
  const early = [reads.read(), reads.read()];
  while (reads.calls === 0) await nextTurn();
  expect(await Promise.all([...early, reads.read(), reads.read()])).toEqual([1, 1, 2, 2]);
  expect(await reads.read()).toBe(3);
});

test("a steady stream of readers shares calls, and cannot put one off for good", async () => {
  const reads = numberedReads();
  const answers = [];
  for (let turn = 0; turn < 6; turn += 1) {
    answers.push(reads.read());
    await nextTurn();
  }
  expect(await Promise.all(answers)).toEqual([1, 1, 1, 1, 2, 2]);
});

test("only a crowd is given an earlier answer, and never one from longer ago than is trusted", async () => {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const reads = numberedReads(15);
  const crowdAt = (time) => (
    (now = time),
    Promise.all(Array.from({ length: 5 }, reads.read)).then(([first]) => first)
  );
  expect([await reads.read(), await reads.read()]).toEqual([1, 2]);
  expect([await crowdAt(0), await crowdAt(5), reads.calls]).toEqual([3, 3, 3]);
  // The next call starts before the trust runs out, but nobody gets the old answer after it.
  expect([await crowdAt(14), await crowdAt(15)]).toEqual([3, 4]);
});
