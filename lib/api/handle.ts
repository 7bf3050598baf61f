import { adminFromBasic } from "@/lib/access/basic";
import { matchesEtag } from "@/lib/core/etag";
import { sha256 } from "@/lib/core/hash";
import { isTypedAsJson, jsonResponse } from "@/lib/core/json-http";
import {
  failureMessage,
  logFailedRequest,
  REQUEST_ID_HEADER,
} from "@/lib/core/logging/failed-request";
import { isRefusal } from "@/lib/core/refusal";
import { createRouter, matchMethod, type Match } from "@/lib/core/router";
import { VISITOR } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { checkHealth } from "@/lib/site/health";
import { errorResponse, EXPOSED } from "./errors";
import { readInput } from "./input";
import { OPENAPI_PATH } from "./openapi";
import { API_ROOT, type Route } from "./route";

/** `client` is the caller's address, for rate limits. */
export type ApiHandler = (app: App, request: Request, client: string) => Promise<Response>;

function allowHeader(matches: Match<Route>[]): { allow: string } {
  const methods = matches.flatMap(({ route }) =>
    route.method === "GET" ? ["GET", "HEAD"] : [route.method],
  );
  return { allow: [...new Set(methods), "OPTIONS"].join(", ") };
}

/**
 * A browser adds the Basic credentials it remembers to a form that another site posts. No form can
 * be typed as JSON, and a script that does so must pass CORS, which allows no such credentials.
 */
function mayBeForged(request: Request): boolean {
  const { method, headers } = request;
  const site = headers.get("sec-fetch-site");
  const fromElsewhere = site ? site !== "same-origin" : headers.has("origin");
  return method === "POST" && fromElsewhere && !isTypedAsJson(request);
}

function success(request: Request, route: Route, reply: unknown): Response {
  if (route.method !== "GET" || route.access !== "public")
    return jsonResponse(route.status ?? 200, reply, EXPOSED);
  const etag = `"${sha256(JSON.stringify(reply))}"`;
  const headers = { ...EXPOSED, etag, "cache-control": "no-cache" };
  return matchesEtag(request.headers.get("if-none-match"), etag)
    ? jsonResponse(304, undefined, headers)
    : jsonResponse(200, reply, headers);
}

async function answer(
  app: App,
  request: Request,
  client: string,
  matches: Match<Route>[],
): Promise<Response> {
  if (matches.length === 0)
    return errorResponse("NOT_FOUND", `No such route. ${OPENAPI_PATH} lists them.`);
  if (request.method === "OPTIONS") return jsonResponse(204, undefined, allowHeader(matches));
  const match = matchMethod(matches, request.method);
  if (!match) {
    const message = `${request.method} is not supported here.`;
    return errorResponse("METHOD_NOT_ALLOWED", message, allowHeader(matches));
  }
  if (mayBeForged(request)) {
    const message = "From another site's page, Content-Type must be application/json.";
    return errorResponse("UNSUPPORTED_MEDIA_TYPE", message);
  }
  const { route, params } = match;
  const actor =
    route.access === "public"
      ? VISITOR
      : await adminFromBasic(app, client, request.headers.get("authorization"));
  const reply = await route.handle({ app, actor, ...(await readInput(route, request, params)) });
  return success(request, route, route.reply.parse(reply));
}

async function failure(app: App, request: Request, err: unknown): Promise<Response> {
  if (isRefusal(err)) {
    const { retryAfterSeconds: seconds } = err.details;
    return errorResponse(err.code, err.message, seconds ? { "retry-after": String(seconds) } : {});
  }
  const id = logFailedRequest(app.log, request, err);
  const headers = { [REQUEST_ID_HEADER]: id };
  return (await checkHealth(app)).status === "ok"
    ? errorResponse("INTERNAL", failureMessage(id), headers)
    : errorResponse("UNAVAILABLE", "The database is unavailable.", {
        ...headers,
        "retry-after": "10",
      });
}

/** Serves these routes under /api/v1. */
export function createApiHandler(routes: readonly Route[]): ApiHandler {
  const routesAt = createRouter(API_ROOT, routes);
  return async (app, request, client) => {
    const matches = routesAt(new URL(request.url).pathname);
    const response = await answer(app, request, client, matches).catch((err: unknown) =>
      failure(app, request, err),
    );
    return request.method === "HEAD" ? new Response(null, response) : response;
  };
}
