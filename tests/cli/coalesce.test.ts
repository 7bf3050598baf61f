import { expect, test } from "vitest";
import { coalesce } from "@/cli/server/coalesce";

const nextTurn = () => new Promise(setImmediate);

/** Each answer is the number of the call that gave it. */
function numberedReads() {
  const reads = { calls: 0, read: () => new Promise(ask) };
  const ask = coalesce(async () => {
    const call = ++reads.calls;
    await nextTurn();
    await nextTurn();
    return call;
  });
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
