import { createApiHandler } from "@/lib/api/handle";
import { openApiDocument } from "@/lib/api/openapi";
import { ROUTES } from "@/lib/api/routes";
import { documentedReply } from "./contract";

/** Calls /api/v1 without a server. All but `send` hold the reply to the OpenAPI document. */
export function apiClient(app, routes = ROUTES) {
  const handler = createApiHandler(routes);
  const document = JSON.parse(JSON.stringify(openApiDocument(routes)));
  const send = (method, path, init) =>
    handler(app, new Request(`http://localhost/api/v1${path}`, { method, ...init }), "192.0.2.1");
  const call = async (method, path, init) =>
    documentedReply(document, method, path, await send(method, path, init));
  return { document, send, call, get: async (path) => (await call("GET", path)).body };
}
