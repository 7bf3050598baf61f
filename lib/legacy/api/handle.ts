import { adminFromBasic } from "@/lib/access/basic";
import { matchesEtag } from "@/lib/core/etag";
import { sha256 } from "@/lib/core/hash";
import { isTypedAsJson, jsonResponse, readJson } from "@/lib/core/json-http";
import {
  failureMessage,
  logFailedRequest,
  REQUEST_ID_HEADER,
} from "@/lib/core/logging/failed-request";
import { isRefusal } from "@/lib/core/refusal";
import { createRouter, matchMethod } from "@/lib/core/router";
import { VISITOR } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { loadSettings } from "@/lib/platform/settings/site";
import { checkHealth } from "@/lib/site/health";
import { toHttpError } from "./errors";
import { badRequest, HttpError, integer, type Route } from "./route";
import { ROUTES } from "./routes";

export const API_ROOT = "/folding";

export interface Caller {
  client: string;
  /** The site's address as this caller reached it. */
  origin: string;
}

const routesAt = createRouter(API_ROOT, ROUTES);

function respond(status: number, body?: unknown, headers: Record<string, string> = {}): Response {
  const exposed = { "access-control-expose-headers": "ETag, Location, X-Total-Count" };
  return jsonResponse(status, body, { ...exposed, ...headers });
}

async function readBody(request: Request, route: Route): Promise<unknown> {
  if (!route.body) return undefined;
  const parsed = route.body.safeParse(await readJson(request));
  if (parsed.success) return parsed.data;
  throw badRequest(
    `The request body cannot be read: ${parsed.error.issues.map(({ path }) => path.join(".") || "it").join(", ")} has the wrong type.`,
  );
}

function successHeaders(route: Route, reply: unknown): Record<string, string> {
  const headers: Record<string, string> = Array.isArray(reply)
    ? { "x-total-count": String(reply.length) }
    : {};
  if (route.method !== "GET" || route.secret) return headers;
  return { ...headers, etag: `"${sha256(JSON.stringify(reply))}"`, "cache-control": "no-cache" };
}

async function answer(
  app: App,
  request: Request,
  { client, origin }: Caller,
  read: { body?: unknown },
): Promise<Response> {
  const { pathname, searchParams } = new URL(request.url);
  const matches = routesAt(pathname);
  if (matches.length === 0)
    return respond(303, undefined, { location: (await loadSettings(app)).rootUrl ?? origin });
  if (request.method === "OPTIONS") return respond(200);
  const match = matchMethod(matches, request.method);
  if (!match)
    return respond(
      405,
      { error: `${request.method} is not supported here.` },
      { allow: matches.map(({ route }) => route.method).join(", ") },
    );

  const { route, params } = match;
  const mustBeJson = route.method.startsWith("P") && !/\/(manual|debug)\//.test(route.path);
  if (mustBeJson && !isTypedAsJson(request)) {
    throw new HttpError(415, { error: "Content-Type must be application/json." });
  }
  const actor =
    route.access === "admin"
      ? await adminFromBasic(app, client, request.headers.get("authorization"))
      : VISITOR;
  for (const [name, text] of Object.entries(params)) integer(name, text);
  read.body = await readBody(request, route);
  const location: Record<string, string> = {};
  const locate = (id: number): string =>
    (location.location = `${origin}${pathname.replace(/\/$/, "")}/${id}`);
  const reply = await route.handle({
    app,
    actor,
    client,
    params,
    query: searchParams,
    body: read.body,
    locate,
  });

  const headers = { ...successHeaders(route, reply), ...location };
  if (matchesEtag(request.headers.get("if-none-match"), headers.etag))
    return respond(304, undefined, headers);
  return respond(route.status ?? 200, route.reply && reply, headers);
}

/** Everything under /folding. */
export async function handleLegacyRequest(
  app: App,
  request: Request,
  caller: Caller,
): Promise<Response> {
  const read: { body?: unknown } = {};
  try {
    return await answer(app, request, caller, read);
  } catch (err) {
    if (err instanceof HttpError) return respond(err.status, err.body);
    if (isRefusal(err)) {
      const { status, body } = toHttpError(
        err,
        new URL(request.url).pathname.slice(API_ROOT.length),
        read.body,
      );
      const { retryAfterSeconds } = err.details;
      return respond(
        status,
        body,
        retryAfterSeconds ? { "retry-after": String(retryAfterSeconds) } : {},
      );
    }
    const id = logFailedRequest(app.log, request, err);
    const headers = { [REQUEST_ID_HEADER]: id };
    if ((await checkHealth(app)).status !== "ok") return respond(503, undefined, headers);
    return respond(500, { error: failureMessage(id) }, headers);
  }
}
