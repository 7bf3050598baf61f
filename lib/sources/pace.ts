import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { MINUTE_MS, SECOND_MS } from "@/lib/core/time";
import type { Patience } from "./types";

export interface Manners {
  pauseMs: number;
  /** 0 lifts the limit. */
  requestsPerSecond: number;
}

export const LONGEST_PAUSE_MS = 2 * MINUTE_MS;
const MOST_HALVINGS = 3;
const RECOVERY_MS = 5 * MINUTE_MS;
/** With no limit to halve, the pause stands in for one: the default 15 s for the default 2 a second. */
const REQUESTS_PER_PAUSE = 30;

function createTurnstile(requestsPerSecond: number): PQueue {
  if (requestsPerSecond === 0) return new PQueue();
  // Timers are too coarse to release requests one by one at a high rate.
  const intervalCap = Math.ceil(requestsPerSecond / 20);
  return new PQueue({ intervalCap, interval: (intervalCap * SECOND_MS) / requestsPerSecond });
}

/** When the next request to a service may go, on whichever of its hosts. */
export class Pace {
  private readonly turnstile: PQueue;
  private readonly slowLane = new PQueue({ concurrency: 1 });
  private quietUntil = 0;
  private slowed = { halvings: 0, at: -Infinity };

  constructor(
    private readonly manners: Manners,
    readonly now: () => number = () => performance.now(),
  ) {
    this.turnstile = createTurnstile(manners.requestsPerSecond);
  }

  get quietMs(): number {
    return Math.max(0, this.quietUntil - this.now());
  }

  /** The time between requests while slowed down, and otherwise 0. */
  get gapMs(): number {
    const { pauseMs, requestsPerSecond } = this.manners;
    const usualMs = requestsPerSecond
      ? SECOND_MS / requestsPerSecond
      : pauseMs / REQUESTS_PER_PAUSE;
    return this.halvings && usualMs * 2 ** this.halvings;
  }

  private get halvings(): number {
    return Math.max(
      0,
      this.slowed.halvings - Math.floor((this.now() - this.slowed.at) / RECOVERY_MS),
    );
  }

  keepQuiet(milliseconds: number): void {
    this.quietUntil = Math.max(this.quietUntil, this.now() + milliseconds);
  }

  /** For a 429 that does not say how long to wait: pauses, then goes on at half the rate. */
  slowDown(sentAt: number): void {
    // Requests that were under way together are one offence.
    if (sentAt <= this.slowed.at) return;
    const { halvings } = this;
    this.keepQuiet(Math.min(LONGEST_PAUSE_MS, this.manners.pauseMs * 2 ** halvings));
    this.slowed = { halvings: Math.min(MOST_HALVINGS, halvings + 1), at: this.now() };
  }

  /** False if the service wants quiet for longer than anyone waits. */
  async waitForTurn({ signal, jumpQueue }: Patience): Promise<boolean> {
    const place = { priority: jumpQueue ? 1 : 0, signal };
    let slowedAt: number;
    do {
      slowedAt = this.slowed.at;
      if (this.quietMs > LONGEST_PAUSE_MS) return false;
      if (this.quietMs > 0) await sleep(this.quietMs, undefined, { signal });
      if (this.gapMs > 0)
        await this.slowLane.add(() => sleep(this.gapMs, undefined, { signal }), place);
      await this.turnstile.add(() => {}, place);
    } while (this.quietMs > 0 || slowedAt !== this.slowed.at);
    return true;
  }
}
