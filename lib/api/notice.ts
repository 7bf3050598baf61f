import { CORS } from "@/lib/core/json-http";
import { ERROR_STATUS, EXPOSED, type ErrorCode } from "./errors";

interface Notice {
  status: number;
  headers: Record<string, string>;
  body: string;
}

/** An error from before any route ran, in the form that callers of this address expect. */
export function noticeFor(target: string, code: ErrorCode, message: string): Notice {
  const status = ERROR_STATUS[code];
  const headers = { "cache-control": "no-store", "x-content-type-options": "nosniff" };
  const asJson = { ...headers, "content-type": "application/json" };
  if (/^\/api\/v1([/?]|$)/.test(target)) {
    const body = JSON.stringify({ error: message, code });
    return { status, headers: { ...asJson, ...CORS, ...EXPOSED }, body };
  }
  if (/^\/(folding|api)\//.test(target))
    return { status, headers: asJson, body: JSON.stringify({ error: message }) };
  const asText = { ...headers, "content-type": "text/plain; charset=utf-8" };
  return { status, headers: asText, body: message };
}
