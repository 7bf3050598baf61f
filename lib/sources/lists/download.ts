import { get as getHttp, type IncomingMessage, type OutgoingHttpHeaders } from "node:http";
import { get as getHttps } from "node:https";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { SECOND_MS } from "@/lib/core/time";
import { retryAfterMs } from "@/lib/sources/http";
import type { Patience, UpstreamFailure } from "@/lib/sources/types";
import manifest from "@/package.json" with { type: "json" };

// Not fetch(), which inflates in small pieces, and takes a gzip stream that was cut off for whole.

/** Why a list could not be read. Its message is a whole sentence for the organiser. */
export class ListFailure extends Error {
  constructor(
    readonly kind: UpstreamFailure["kind"],
    message: string,
    readonly quietMs = 0,
    readonly status?: number,
  ) {
    super(message);
  }
}

export interface Download {
  /** As a sentence names the service. */
  name: string;
  url: string;
  headers?: OutgoingHttpHeaders;
  /** Once inflated. */
  maxBytes: number;
  timeoutMs: number;
  patience: Patience;
  /** Whether the file itself is gzipped. */
  isGzip?: boolean;
}

export interface Body {
  /** Empty after a 304. */
  chunks: AsyncIterable<Buffer>;
  response: IncomingMessage;
}

const USER_AGENT = `folding-league/${manifest.version} (self-hosted team contests; reads hourly)`;
/** With room to inflate on another thread while the last piece is parsed. */
const INFLATING = { chunkSize: 256 * 1024, highWaterMark: 1024 * 1024 };
const MOST_REDIRECTS = 3;
const SILENCE_MS = 30 * SECOND_MS;

const fileOf = ({ pathname }: URL): string | undefined => pathname.split("/").at(-1);

/** Follows a redirect only to the same file at another address. Any other leads to a page for people. */
async function respond(
  job: Download,
  url: URL,
  signal: AbortSignal,
  hops = 0,
): Promise<IncomingMessage> {
  const headers = { "user-agent": USER_AGENT, "accept-encoding": "gzip", ...job.headers };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const get = url.protocol === "https:" ? getHttps : getHttp;
    const request = get(url, { headers, signal, agent: false, timeout: SILENCE_MS }, resolve);
    request.on("error", reject).on("timeout", () => request.destroy());
  });
  const {
    statusCode: status = 0,
    headers: { location },
  } = response;
  if (status === 200 || status === 304) return response;
  response.destroy();
  if (status >= 300 && status < 400 && location) {
    const target = new URL(location, url);
    if (fileOf(target) === fileOf(url) && hops < MOST_REDIRECTS)
      return respond(job, target, signal, hops + 1);
    throw new ListFailure("malformed", `${job.name} sent us to a login or error page.`);
  }
  const quietMs = retryAfterMs(response.headers["retry-after"] ?? null, Date.now(), Infinity);
  throw status === 429 || status === 403
    ? new ListFailure(
        "throttled",
        `${job.name} is refusing our requests (HTTP ${status}).`,
        quietMs,
      )
    : new ListFailure("unavailable", `${job.name} answered with HTTP ${status}.`, quietMs, status);
}

async function* limited({ name, maxBytes }: Download, stream: Readable): AsyncGenerator<Buffer> {
  let bytes = 0;
  for await (const chunk of stream) {
    bytes += chunk.length;
    if (bytes > maxBytes)
      throw new ListFailure(
        "malformed",
        `${name} sent over ${maxBytes / 2 ** 20} MB, which is too much.`,
      );
    yield chunk;
  }
}

/** Streams one reply to `read`. Whatever goes wrong on the way is a ListFailure. */
export async function download<T>(job: Download, read: (body: Body) => Promise<T>): Promise<T> {
  const abandon = new AbortController();
  const abort = (): void => abandon.abort();
  const timer = setTimeout(abort, job.timeoutMs);
  job.patience.signal?.addEventListener("abort", abort);
  if (job.patience.signal?.aborted) abort();
  let response: IncomingMessage | undefined;
  try {
    response = await respond(job, new URL(job.url), abandon.signal);
    const isGzip = job.isGzip || /gzip/i.test(response.headers["content-encoding"] ?? "");
    const stream =
      isGzip && response.statusCode === 200
        ? pipeline(response, createGunzip(INFLATING), () => {})
        : response;
    return await read({ chunks: limited(job, stream), response });
  } catch (error) {
    if (error instanceof ListFailure) throw error;
    const what = abandon.signal.aborted
      ? "did not answer in time"
      : response
        ? "sent a reply that was cut off"
        : "could not be reached";
    throw new ListFailure("unavailable", `${job.name} ${what}.`);
  } finally {
    response?.destroy();
    clearTimeout(timer);
    job.patience.signal?.removeEventListener("abort", abort);
  }
}

/** A ListFailure as a value. Anything else is our own fault, and is thrown on. */
export function failed(error: unknown): { ok: false; failure: UpstreamFailure; quietMs: number } {
  if (!(error instanceof ListFailure)) throw error;
  return {
    ok: false,
    failure: { kind: error.kind, message: error.message },
    quietMs: error.quietMs,
  };
}
