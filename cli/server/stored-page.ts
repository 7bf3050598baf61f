import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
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
  headers.vary = [headers.vary, "Accept-Encoding"].filter(Boolean).join(", ");
  const gzipped =
    body.length > 1024 && headers["content-type"] !== "image/png"
      ? await promisify(gzip)(body)
      : undefined;
  if (status !== 200 || failure)
    return {
      status,
      headers: withheldFromCdn(headers, "no-store"),
      body,
      gzipped,
      mayBeKept: false,
    };
  headers.etag ??= `W/"${sha256(body.toString("latin1"))}"`;
  // Browsers may keep a navigation too if they ask again first, which costs them only a 304.
  if (!headers[CDN_HEADER]) headers["cache-control"] = "no-cache";
  return { status, headers, body, gzipped, mayBeKept: true };
}

export function sendPage(
  request: IncomingMessage,
  response: ServerResponse,
  page: StoredPage,
  outcome: "hit" | "miss" | "stale",
): void {
  const headers = {
    ...(outcome === "stale" ? withheldFromCdn(page.headers, "no-cache") : page.headers),
    "x-cache": outcome,
  };
  if (page.status === 200 && matchesEtag(request.headers["if-none-match"], page.headers.etag)) {
    response.writeHead(304, headers).end();
    return;
  }
  const gzipped =
    /\bgzip\b(?!;q=0(?![.\d]))/.test(String(request.headers["accept-encoding"])) && page.gzipped;
  const body = gzipped || page.body;
  response
    .writeHead(page.status, {
      ...headers,
      "content-length": body.length,
      ...(gzipped && { "content-encoding": "gzip" }),
    })
    .end(body);
}
