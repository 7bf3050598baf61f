import { expect, test } from "vitest";
import { coalesce } from "@/cli/server/coalesce";

test("a coalesced read is never older than the question", async () => {
  let calls = 0;
  const ask = coalesce(async () => {
    const call = ++calls;
    await new Promise(setImmediate);
    return call;
  });
  const read = () => new Promise(ask);
  const early = [read(), read()];
  await new Promise(setImmediate);
  expect(await Promise.all([...early, read(), read()])).toEqual([1, 1, 2, 2]);
  expect(await read()).toBe(3);
});
