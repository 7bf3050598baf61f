import { Refusal } from "./refusal";
import { readLimited } from "./streams";

const MAX_BODY_BYTES = 64 * 1024;

/** Any site may call. With the wildcard, a browser will not add credentials that it remembers. */
export const CORS = {
  "access-control-allow-origin": "*",
  "access-control-allow-headers": "Authorization, Content-Type, If-None-Match",
  "access-control-allow-methods": "GET, POST, PUT, PATCH, DELETE, OPTIONS",
};

export function isTypedAsJson(request: Request): boolean {
  return /^application\/json\b/i.test(request.headers.get("content-type") ?? "");
}

/** The request's body. An `optional` one that is empty is undefined. */
export async function readJson(request: Request, { optional = false } = {}): Promise<unknown> {
  const bytes = await readLimited(request.body, MAX_BODY_BYTES);
  if (!bytes)
    throw new Refusal("TOO_LARGE", `A request body can be at most ${MAX_BODY_BYTES} bytes.`);
  if (optional && bytes.length === 0) return undefined;
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new Refusal("INVALID", "The request body is missing or is not JSON.");
  }
}

/** Nothing may keep the response, unless `headers` says otherwise. */
export function jsonResponse(
  status: number,
  body: unknown,
  headers: Record<string, string>,
): Response {
  const init = { status, headers: { ...CORS, "cache-control": "no-store", ...headers } };
  return body === undefined ? new Response(null, init) : Response.json(body, init);
}
