import { setMaxListeners } from "node:events";
import { SECOND_MS } from "@/lib/core/time";
import type { Patience } from "./types";

/** Leaves time to answer within the 15 s that a person at a form is promised. */
const FORM_PATIENCE_MS = 12 * SECOND_MS;

export function patientFor(milliseconds: number, urgent: boolean): Patience {
  const signal = AbortSignal.timeout(milliseconds);
  // A whole batch of requests listens to it.
  setMaxListeners(0, signal);
  return { signal, urgent };
}

export function personIsWaiting(): Patience {
  return { ...patientFor(FORM_PATIENCE_MS, true), jumpQueue: true };
}

/** For an answer that can be done without. */
export function briefly(patience: Patience): Patience {
  return { ...patience, once: true };
}
