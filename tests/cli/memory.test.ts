import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, onTestFinished, test } from "vitest";
import { limitMemory } from "@/cli/server/memory";

test("an error made in an immediate has a stack, yet does not keep the next immediate alive", async () => {
  const original = setImmediate;
  onTestFinished(() => void (globalThis.setImmediate = original));
  limitMemory();
  setFlagsFromString("--expose-gc");

  let error;
  setImmediate((message) => (error = new Error(message)), "The render is over");
  const neighbour = new WeakRef(setImmediate(() => {}));
  await nextTurn();
  await nextTurn();
  runInNewContext("gc")();

  expect(neighbour.deref() === undefined).toBe(true);
  expect(error.stack).toMatch(/The render is over\n +at .*memory\.test/);
});
