import pRetry from "p-retry";
import type { z } from "zod";
import { only } from "@/lib/core/collections";
import { readLimited } from "@/lib/core/streams";
import { MINUTE_MS, SECOND_MS } from "@/lib/core/time";
import { LONGEST_PAUSE_MS, Pace, type Manners } from "./pace";
import type { Lookup, Patience, UpstreamFailure } from "./types";

export interface ServiceOptions extends Manners {
  /** As a sentence names it. */
  name: string;
  /** Tried in this order, and no others. */
  urlRoots: string[];
  attempts: number;
  /** For the whole reply, so that one that trickles ends too. */
  timeoutMs: number;
  maxBytes: number;
  /** A status besides 404 that means "no such record". */
  alsoMissing?: number;
  /** A redirect is a failure, so that no other host is ever asked. */
  staysOnHost?: boolean;
}

export type GetJson = <T>(
  path: string,
  schema: z.ZodType<T>,
  patience: Patience,
) => Promise<Lookup<T>>;

const URGENT_PAUSE_MS = 500;
const BACK_OFF_FACTOR = 1.5;
/** A host that hangs must leave a person at a form time for the next request. */
const FORM_TIMEOUT_MS = 4 * SECOND_MS;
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
export function retryAfterMs(
  header: string | null,
  now: number,
  longestMs = LONGEST_RETRY_AFTER_MS,
): number {
  const wait = /^\d+(\.\d+)?$/.test(header ?? "")
    ? Number(header) * SECOND_MS
    : Date.parse(header ?? "") - now;
  return wait > 0 ? Math.min(wait, longestMs) : 0;
}

/**
 * A polite client for one service. Its failures never quote the URL, which may hold a passkey.
 * Clients that share a pace share its rate limit.
 */
export function createGetJson(service: ServiceOptions, pace = new Pace(service)): GetJson {
  const { name, urlRoots } = service;
  /** The host that answered last is asked first. */
  let preferred = urlRoots[0];

  function refuse({ status, headers }: Response, sentAt: number): Failed {
    const askedMs = retryAfterMs(headers.get("retry-after"), Date.now());
    if (status === 429 && askedMs === 0) pace.slowDown(sentAt);
    else pace.keepQuiet(askedMs);
    if (status === 404 || status === service.alsoMissing)
      return new Failed("not-found", `${name} has no such record (HTTP ${status}).`, false);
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
    const sentAt = pace.now();
    const redirect = service.staysOnHost ? "manual" : "follow";
    const response = await fetch(url, { signal, headers, redirect, cache: "no-store" });
    // A cache may pass on the date of the original, and then says how old that is.
    const serverTime =
      Date.parse(response.headers.get("date") ?? "") +
      (Number(response.headers.get("age")) || 0) * SECOND_MS;
    if (!Number.isNaN(serverTime)) onServerTime?.(new Date(serverTime));
    if (!response.ok) throw refuse(response, sentAt);
    const body = await readLimited(response.body, service.maxBytes);
    if (!body) throw new Failed("malformed", `${name} sent a reply that is far too large.`, false);
    return new TextDecoder().decode(body);
  }

  async function askHost<T>(
    url: string,
    schema: z.ZodType<T>,
    patience: Patience,
    timeoutMs: number,
  ): Promise<T> {
    if (!(await pace.waitForTurn(patience)))
      throw new Failed("throttled", `${name} asked us to come back later.`, false);
    const abandon = new AbortController();
    const abort = (): void => abandon.abort();
    const timer = setTimeout(abort, timeoutMs);
    patience.signal?.addEventListener("abort", abort);
    let text: string;
    try {
      text = await download(url, abandon.signal, patience);
    } catch (error) {
      const fault = abandon.signal.aborted ? "did not answer in time" : "could not be reached";
      // Ends a reply that was refused part-way.
      abort();
      throw error instanceof Failed ? error : new Failed("unavailable", `${name} ${fault}.`);
    } finally {
      clearTimeout(timer);
      patience.signal?.removeEventListener("abort", abort);
    }
    try {
      return schema.parse(JSON.parse(text));
    } catch {
      throw new Failed("malformed", `${name} sent a reply that is not the expected data.`);
    }
  }

  return async (path, schema, patience) => {
    let last: Failed | undefined;
    let someNotFound = false;

    /** One attempt asks each host in turn. A 404 may mean no more than that one has dropped the path. */
    async function attempt(number: number): Promise<z.output<typeof schema>> {
      const roots = urlRoots.toSorted((a, b) => Number(b === preferred) - Number(a === preferred));
      const failures: Failed[] = [];
      for (const root of roots) {
        const isHurried =
          patience.jumpQueue &&
          (patience.once || someNotFound || (number === 1 && root !== roots.at(-1)));
        const timeoutMs = Math.min(service.timeoutMs, isHurried ? FORM_TIMEOUT_MS : Infinity);
        try {
          const value = await askHost(root + path, schema, patience, timeoutMs);
          preferred = root;
          return value;
        } catch (error) {
          // The hosts are one service, so a limit is not ours to get around.
          if (!(error instanceof Failed) || error.kind === "throttled") throw error;
          someNotFound ||= error.kind === "not-found";
          if (error.kind === "not-found" && failures.some(({ canRecover }) => canRecover))
            preferred = root;

          failures.push(error);
        }
      }
      throw (
        failures.find(({ canRecover }) => canRecover) ??
        failures.find(({ kind }) => kind !== "not-found") ??
        only(failures)
      );
    }

    try {
      const value = await pRetry(attempt, {
        retries: patience.once ? 0 : service.attempts - 1,
        minTimeout: patience.urgent ? Math.min(URGENT_PAUSE_MS, service.pauseMs) : service.pauseMs,
        maxTimeout: Math.max(LONGEST_PAUSE_MS, service.pauseMs),
        factor: BACK_OFF_FACTOR,
        signal: patience.signal,
        onFailedAttempt: ({ error }) => {
          if (error instanceof Failed) last = error;
        },
        // Beside a host that is down, a 404 is most likely true, so it is doubted only once.
        shouldRetry: ({ error, attemptNumber }) =>
          error instanceof Failed &&
          error.canRecover &&
          !(someNotFound && (patience.jumpQueue || attemptNumber > 1)),
      });
      return { ok: true, value };
    } catch {
      const { kind, message } =
        last ??
        (pace.quietMs + pace.gapMs > 0
          ? new Failed("throttled", `${name} is limiting our requests.`)
          : new Failed("unavailable", `${name} did not answer in time.`));
      return { ok: false, failure: { kind, message, someNotFound } };
    }
  };
}
