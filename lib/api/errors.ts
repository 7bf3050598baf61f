import { jsonResponse } from "@/lib/core/json-http";
import { STATUS_FOR } from "@/lib/core/refusal";

/** Every refusal, and what can go wrong before or outside an operation. */
export const ERROR_STATUS = {
  ...STATUS_FOR,
  METHOD_NOT_ALLOWED: 405,
  LENGTH_REQUIRED: 411,
  UNSUPPORTED_MEDIA_TYPE: 415,
  INTERNAL: 500,
  UNAVAILABLE: 503,
};

export type ErrorCode = keyof typeof ERROR_STATUS;

/** The headers that a script on another site may read. */
export const EXPOSED = {
  "access-control-expose-headers": "Allow, ETag, Retry-After, WWW-Authenticate",
};

const CHALLENGE = { "www-authenticate": 'Basic realm="Folding League", charset="UTF-8"' };

export function errorResponse(
  code: ErrorCode,
  error: string,
  headers: Record<string, string> = {},
): Response {
  return jsonResponse(
    ERROR_STATUS[code],
    { error, code },
    { ...EXPOSED, ...(code === "UNAUTHENTICATED" && CHALLENGE), ...headers },
  );
}
