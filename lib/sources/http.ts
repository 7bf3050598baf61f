import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import pRetry from "p-retry";
import type { z } from "zod";
import { readLimited } from "@/lib/core/streams";
import { MINUTE_MS, SECOND_MS } from "@/lib/core/time";
import type { Lookup, Patience, UpstreamFailure } from "./types";

export interface ServiceOptions {
  /** As a sentence names it. */
  name: string;
  attempts: number;
  pauseMs: number;
  /** 0 lifts the limit. */
  requestsPerSecond: number;
  /** For the whole reply, so that one that trickles ends too. */
  timeoutMs: number;
  maxBytes: number;
}

export type GetJson = <T>(
  url: string,
  schema: z.ZodType<T>,
  patience: Patience,
) => Promise<Lookup<T>>;

const URGENT_PAUSE_MS = 500;
const BACK_OFF_FACTOR = 1.5;
const LONGEST_PAUSE_MS = 2 * MINUTE_MS;
/** A mistaken Retry-After of a year must not end the competition. */
const LONGEST_RETRY_AFTER_MS = 60 * MINUTE_MS;

class Failed extends Error {
  constructor(
    readonly kind: UpstreamFailure["kind"],
    message: string,
    readonly canRecover = true,
  ) {
    super(message);
  }
}

/** Retry-After holds either seconds or a date. */
export function retryAfterMs(header: string | null, now: number): number {
  const wait = /^\d+(\.\d+)?$/.test(header ?? "")
    ? Number(header) * SECOND_MS
    : Date.parse(header ?? "") - now;
  return wait > 0 ? Math.min(wait, LONGEST_RETRY_AFTER_MS) : 0;
}

function createTurnstile(requestsPerSecond: number): PQueue {
  if (requestsPerSecond === 0) return new PQueue();
  // Timers are too coarse to release requests one by one at a high rate.
  const intervalCap = Math.ceil(requestsPerSecond / 20);
  return new PQueue({ intervalCap, interval: (intervalCap * SECOND_MS) / requestsPerSecond });
}

/** A polite client for one service. Its failures never quote the URL, which may hold a passkey. */
export function createGetJson(service: ServiceOptions): GetJson {
  const { name } = service;
  const turnstile = createTurnstile(service.requestsPerSecond);
  let quietUntil = 0;

  async function waitForTurn({ signal, jumpQueue }: Patience): Promise<void> {
    do {
      const quietMs = quietUntil - performance.now();
      if (quietMs > LONGEST_PAUSE_MS)
        throw new Failed("throttled", `${name} asked us to come back later.`, false);
      if (quietMs > 0) await sleep(quietMs, undefined, { signal });
      await turnstile.add(() => {}, { priority: jumpQueue ? 1 : 0, signal });
    } while (quietUntil > performance.now());
  }

  function refuse({ status, headers }: Response): Failed {
    quietUntil = Math.max(
      quietUntil,
      performance.now() + retryAfterMs(headers.get("retry-after"), Date.now()),
    );
    if (status === 404)
      return new Failed("not-found", `${name} has no such record (HTTP 404).`, false);
    if (status === 429)
      return new Failed("throttled", `${name} is limiting our requests (HTTP 429).`);
    return new Failed(
      "unavailable",
      `${name} answered with HTTP ${status}.`,
      status >= 500 || status === 408,
    );
  }

  async function download(
    url: string,
    signal: AbortSignal,
    { onServerTime }: Patience,
  ): Promise<string> {
    const headers = {
      accept: "application/json",
      "cache-control": "no-cache",
      "user-agent": "folding-league",
    };
    const response = await fetch(url, { signal, headers, cache: "no-store" });
    // A cache may pass on the date of the original, and then says how old that is.
    const serverTime =
      Date.parse(response.headers.get("date") ?? "") +
      (Number(response.headers.get("age")) || 0) * SECOND_MS;
    if (!Number.isNaN(serverTime)) onServerTime?.(new Date(serverTime));
    if (!response.ok) throw refuse(response);
    const body = await readLimited(response.body, service.maxBytes);
    if (!body) throw new Failed("malformed", `${name} sent a reply that is far too large.`, false);
    return new TextDecoder().decode(body);
  }

  async function attempt<T>(url: string, schema: z.ZodType<T>, patience: Patience): Promise<T> {
    await waitForTurn(patience);
    const abandon = new AbortController();
    const abort = (): void => abandon.abort();
    const timer = setTimeout(abort, service.timeoutMs);
    patience.signal?.addEventListener("abort", abort);
    let text: string;
    try {
      text = await download(url, abandon.signal, patience);
    } catch (error) {
      if (error instanceof Failed) throw error;
      throw new Failed(
        "unavailable",
        `${name} ${abandon.signal.aborted ? "did not answer in time" : "could not be reached"}.`,
      );
    } finally {
      // Ends a reply that was refused part-way; a finished one is not affected.
      abort();
      clearTimeout(timer);
      patience.signal?.removeEventListener("abort", abort);
    }
    try {
      return schema.parse(JSON.parse(text));
    } catch {
      throw new Failed("malformed", `${name} sent a reply that is not the expected data.`);
    }
  }

  return async (url, schema, patience) => {
    let last = new Failed("unavailable", `${name} did not answer in time.`);
    try {
      const value = await pRetry(() => attempt(url, schema, patience), {
        retries: service.attempts - 1,
        minTimeout: patience.urgent ? Math.min(URGENT_PAUSE_MS, service.pauseMs) : service.pauseMs,
        maxTimeout: Math.max(LONGEST_PAUSE_MS, service.pauseMs),
        factor: BACK_OFF_FACTOR,
        signal: patience.signal,
        onFailedAttempt: ({ error }) => {
          if (error instanceof Failed) last = error;
        },
        shouldRetry: ({ error }) => error instanceof Failed && error.canRecover,
      });
      return { ok: true, value };
    } catch {
      return { ok: false, failure: { kind: last.kind, message: last.message } };
    }
  };
}
