import type { IncomingMessage, ServerResponse } from "node:http";
import type { ErrorCode } from "@/lib/api/errors";
import { noticeFor } from "@/lib/api/notice";
import { REQUEST_ID_HEADER } from "@/lib/core/logging/failed-request";
import { faultInAddress } from "@/lib/site/web/request-head";

export const UNAVAILABLE =
  "The league is unavailable for a moment. No points are being lost. Please try again shortly.";

function sendNotice(
  request: IncomingMessage,
  response: ServerResponse,
  code: ErrorCode,
  message: string,
): void {
  const { status, headers, body } = noticeFor(request.url ?? "", code, message);
  response.writeHead(status, headers).end(body);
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
  // A roster or sign-up sheet travels once as the file and once, encrypted, with its preview.
  [/^\/admin\/(roster|events\/\d+\/import)\b/, 16 * KB * KB],
  // A logo.
  [/^\/admin\/settings\b/, 4 * KB * KB],
  [/^\/api\/inngest\b/, 4 * KB * KB],
  [/^/, 256 * KB],
];

/** These count a body as it arrives, so they can take one of unannounced length. */
const COUNTS_ITS_BODY = /^\/(folding|api\/rigs|api\/v1)\//;

/** Refuses an oversized body before any of it is kept, or an unreadable path. True if it did. */
export function refuseAtOnce(request: IncomingMessage, response: ServerResponse): boolean {
  const { url = "", headers } = request;
  const fault = faultInAddress(url);
  if (fault) {
    sendNotice(request, response, fault.code, fault.message);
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
