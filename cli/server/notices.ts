import type { IncomingMessage, ServerResponse } from "node:http";
import { ERROR_STATUS, EXPOSED, type ErrorCode } from "@/lib/api/errors";
import { CORS } from "@/lib/core/json-http";
import { REQUEST_ID_HEADER } from "@/lib/core/logging/failed-request";

const SITE_API = /^\/api\/v1([/?]|$)/;

export const UNAVAILABLE =
  "The league is unavailable for a moment. No points are being lost. Please try again shortly.";

function sendNotice(
  request: IncomingMessage,
  response: ServerResponse,
  code: ErrorCode,
  message: string,
): void {
  const { url = "" } = request;
  const status = ERROR_STATUS[code];
  const headers = { "cache-control": "no-store", "x-content-type-options": "nosniff" };
  const asJson = { ...headers, "content-type": "application/json" };
  if (SITE_API.test(url)) {
    response
      .writeHead(status, { ...asJson, ...CORS, ...EXPOSED })
      .end(JSON.stringify({ error: message, code }));
  } else if (/^\/(folding|api)\//.test(url)) {
    response.writeHead(status, asJson).end(JSON.stringify({ error: message }));
  } else {
    response
      .writeHead(status, { ...headers, "content-type": "text/plain; charset=utf-8" })
      .end(message);
  }
}

export function sendUnavailable(
  request: IncomingMessage,
  response: ServerResponse,
  requestId?: string,
): void {
  response.setHeader("retry-after", "10");
  if (requestId) response.setHeader(REQUEST_ID_HEADER, requestId);
  // The folding-stats API answers 503 with no body.
  if (request.url?.startsWith("/folding/")) response.writeHead(503).end();
  else
    sendNotice(
      request,
      response,
      "UNAVAILABLE",
      requestId ? `${UNAVAILABLE} Request id: ${requestId}` : UNAVAILABLE,
    );
}

const KB = 1024;
const BODY_LIMITS: [RegExp, number][] = [
  // A roster travels once as the file and once, encrypted, with its preview.
  [/^\/admin\/roster\b/, 16 * KB * KB],
  [/^\/api\/inngest\b/, 4 * KB * KB],
  [/^/, 256 * KB],
];

/** These count a body as it arrives, so they can take one of unannounced length. */
const COUNTS_ITS_BODY = /^\/(folding|api\/rigs|api\/v1)\//;

/** Next.js answers 500 to such a path before any route sees it. */
function hasMalformedEscape(url: string): boolean {
  try {
    decodeURIComponent(url.split("?", 1)[0] ?? "");
    return false;
  } catch {
    return true;
  }
}

/** Refuses an oversized body before any of it is kept, or an unreadable path. True if it did. */
export function refuseAtOnce(request: IncomingMessage, response: ServerResponse): boolean {
  const { url = "", headers } = request;
  if (hasMalformedEscape(url)) {
    sendNotice(
      request,
      response,
      "INVALID",
      "This address has a % that is not followed by a valid code.",
    );
    return true;
  }
  if (headers["transfer-encoding"] && !COUNTS_ITS_BODY.test(url)) {
    sendNotice(request, response, "LENGTH_REQUIRED", "Send this request with a Content-Length.");
    return true;
  }
  const limit = BODY_LIMITS.find(([pattern]) => pattern.test(url))?.[1] ?? 0;
  if (!(Number(headers["content-length"]) > limit)) return false;
  sendNotice(
    request,
    response,
    "TOO_LARGE",
    `That is too much data: the limit here is ${limit / KB} KB.`,
  );
  return true;
}
