import { setFlagsFromString } from "node:v8";

/**
 * React ends each render with an Error, whose stack holds the `this` of every frame. Node calls a
 * setImmediate callback on its Immediate, which stays linked to its neighbours in the queue, and
 * through their async context to other renders and their Errors. Renders that keep overlapping
 * would form one chain that is never collected. A bound callback has no such `this`.
 */
function keepImmediatesOutOfStacks(): void {
  globalThis.setImmediate = new Proxy(setImmediate, {
    apply: (schedule, _, [callback, ...args]) =>
      schedule(typeof callback === "function" ? callback.bind(undefined) : callback, ...args),
  });
}

/** Keeps a busy server's memory small and flat. `npm run bench -- memory` shows the effect. */
export function limitMemory(): void {
  // On a machine with much memory, V8 lets the heap grow fourfold before it collects.
  setFlagsFromString("--heap-growing-percent=25");
  keepImmediatesOutOfStacks();
}
