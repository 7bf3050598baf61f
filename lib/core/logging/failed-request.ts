import { randomBytes } from "node:crypto";
import type { Loggers } from "./loggers";

/** The header that carries a failed request's id in a reply. It is never read from a request. */
export const REQUEST_ID_HEADER = "x-request-id";
export const REQUEST_ID_PATTERN = "req_[0-9a-f]{16}";

export function newRequestId(): string {
  return `req_${randomBytes(8).toString("hex")}`;
}

/** What a route's 500 says. */
export function failureMessage(requestId: string): string {
  return `Something went wrong. The server's log has the cause. Request id: ${requestId}`;
}

/** Without the origin and the query string, which may hold a secret. */
function pathOf(url: string): string {
  return url.replace(/[?#][^]*/, "").replace(/^\w+:\/\/[^/]*/, "");
}

/** Logs an unexpected failure as one line, and returns the id to show to the caller. */
export function logFailedRequest(
  log: Loggers,
  { method, url = "" }: { method?: string; url?: string },
  err: unknown,
  requestId: string = newRequestId(),
): string {
  log.server.error({ requestId, method, path: pathOf(url), err }, "A request failed");
  return requestId;
}
