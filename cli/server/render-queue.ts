import PQueue from "p-queue";
import { SECOND_MS } from "@/lib/core/time";
import type { PublicResponse } from "@/lib/site/web/public-responses";

export type Lane = "main" | "other" | "image";

function laneOf({ kind, address }: PublicResponse): Lane {
  if (kind === "image") return "image";
  return /^\/[a-z]*(\?_rsc=[^&]*)?$/.test(address) ? "main" : "other";
}

const LIMITS = { waiting: 200, waitMs: 30 * SECOND_MS, renderMs: 15 * SECOND_MS };

/** The render never started: there were too many before it, or nobody wanted it any more. */
export class Dropped extends Error {}

/** Renders share one thread, so more at once would only make each slower. */
export class RenderQueue {
  private readonly lanes: Record<Lane, PQueue> = {
    main: new PQueue({ concurrency: 4 }),
    other: new PQueue({ concurrency: 2 }),
    image: new PQueue({ concurrency: 1 }),
  };

  constructor(private readonly limits: typeof LIMITS = LIMITS) {}

  /** Made-up headers give any number of variants of a main page. A new one may not add to a queue. */
  laneFor(wanted: PublicResponse, wasReadBefore: boolean): Lane {
    const lane = laneOf(wanted);
    return lane === "main" && !wasReadBefore && this.lanes.main.size > 0 ? "other" : lane;
  }

  /** A render that has started keeps its place when abandoned, since Next.js works on regardless. */
  async run<T>(
    lane: Lane,
    abandoned: AbortSignal,
    render: (timeout: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const queue = this.lanes[lane];
    if (abandoned.aborted || queue.size >= this.limits.waiting) throw new Dropped();
    const place = new AbortController();
    const drop = (): void => place.abort(new Dropped());
    const patience = setTimeout(drop, this.limits.waitMs);
    const stopWaiting = (): void => {
      clearTimeout(patience);
      abandoned.removeEventListener("abort", drop);
    };
    abandoned.addEventListener("abort", drop);
    const start = (): Promise<T> => {
      stopWaiting();
      return this.inTime(render);
    };
    return queue.add(start, { signal: place.signal }).finally(stopWaiting);
  }

  private inTime<T>(render: (timeout: AbortSignal) => Promise<T>): Promise<T> {
    const timeout = new AbortController();
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(new Error(`The render took more than ${this.limits.renderMs / SECOND_MS} s.`));
        timeout.abort();
      }, this.limits.renderMs);
      render(timeout.signal)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }
}
