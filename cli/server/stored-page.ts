import type {
  IncomingHttpHeaders,
  IncomingMessage,
  OutgoingHttpHeader,
  ServerResponse,
} from "node:http";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { matchesEtag } from "@/lib/core/etag";
import { sha256 } from "@/lib/core/hash";
import { REQUEST_ID_HEADER } from "@/lib/core/logging/failed-request";
import { CDN_HEADER } from "@/lib/site/web/public-responses";
import { failureIn, withNoScriptNotice } from "./failed-render";

export interface Rendered {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface StoredPage extends Rendered {
  gzipped?: Buffer;
  mayBeKept: boolean;
}

/** The first reader waits for it. The usual 6 takes half as long again, to save 6%. */
const GZIP_LEVEL = 4;

const OF_ONE_REPLY = [
  "connection",
  "keep-alive",
  "transfer-encoding",
  "content-length",
  "date",
  "set-cookie",
];

function withheldFromCdn(headers: IncomingHttpHeaders, cacheControl: string): IncomingHttpHeaders {
  const others = Object.entries(headers).filter(([name]) => name !== CDN_HEADER);
  return { ...Object.fromEntries(others), "cache-control": cacheControl };
}

/** Makes a render ready to be sent to any number of readers. */
export async function toStoredPage({ status, headers, body }: Rendered): Promise<StoredPage> {
  const failure = failureIn(body);
  if (failure) headers[REQUEST_ID_HEADER] = failure;
  if (failure && status === 500) body = withNoScriptNotice(body, failure);
  for (const name of OF_ONE_REPLY) delete headers[name];
  if (!headers.vary?.includes("Accept-Encoding"))
    headers.vary = [headers.vary, "Accept-Encoding"].filter(Boolean).join(", ");
  const gzipped =
    body.length > 1024 && headers["content-type"] !== "image/png"
      ? await promisify(gzip)(body, { level: GZIP_LEVEL })
      : undefined;
  if (status !== 200 || failure)
    return {
      status,
      headers: withheldFromCdn(headers, "no-store"),
      body,
      gzipped,
      mayBeKept: false,
    };
  headers.etag ??= `W/"${sha256((gzipped ?? body).toString("latin1"))}"`;
  // Browsers may keep a navigation too if they ask again first, which costs them only a 304.
  if (!headers[CDN_HEADER]) headers["cache-control"] = "no-cache";
  return { status, headers, body, gzipped, mayBeKept: true };
}

type Outcome = "hit" | "miss" | "stale";

function headersOf(page: StoredPage, outcome: Outcome): IncomingHttpHeaders {
  const headers = outcome === "stale" ? withheldFromCdn(page.headers, "no-cache") : page.headers;
  return { ...headers, "x-cache": outcome };
}

/** Names and values in turn, which Node writes fastest. */
function headOf(page: StoredPage, outcome: Outcome, body: Buffer): OutgoingHttpHeader[] {
  const encoding = body === page.gzipped && { "content-encoding": "gzip" };
  const headers = {
    ...headersOf(page, outcome),
    "content-length": String(body.length),
    ...encoding,
  };
  return Object.entries(headers).flat() as OutgoingHttpHeader[];
}

/** By body, since nearly every reply is a hit. */
const headsOfHits = new WeakMap<Buffer, OutgoingHttpHeader[]>();

export function sendPage(
  request: IncomingMessage,
  response: ServerResponse,
  page: StoredPage,
  outcome: Outcome,
): void {
  const { "if-none-match": known, "accept-encoding": encodings = "" } = request.headers;
  if (known && page.status === 200 && matchesEtag(known, page.headers.etag)) {
    response.writeHead(304, headersOf(page, outcome)).end();
    return;
  }
  const body = (/\bgzip\b(?!;q=0(?![.\d]))/.test(String(encodings)) && page.gzipped) || page.body;
  const head = (outcome === "hit" && headsOfHits.get(body)) || headOf(page, outcome, body);
  if (outcome === "hit") headsOfHits.set(body, head);
  response.writeHead(page.status, head).end(body);
}
