import { z } from "zod";
import type { JsonSchema } from "@/lib/core/json-schema";
import {
  describeApi,
  jsonContent,
  type OpenApiDocument,
  type OperationDetails,
  type Parameter,
} from "@/lib/core/openapi";
import { isOptional } from "./input";
import { API_ROOT, type Route } from "./route";
import { error, shapes } from "./shapes";

export const OPENAPI_PATH = `${API_ROOT}/openapi.json`;

/** Described as parsed, since OpenAPI calls the text "5" in an address an integer. */
function parameters(place: Parameter["in"], fields: z.ZodRawShape = {}): Parameter[] {
  return Object.entries(fields).map(([name, field]) => {
    const { $schema, description, ...schema } = z.toJSONSchema(field);
    return {
      name,
      in: place,
      required: !isOptional(field),
      description,
      schema: schema as JsonSchema,
    };
  });
}

function failures({ method, access }: Route): Partial<Record<number, string>> {
  return {
    400: "A parameter or the body is invalid",
    404: "No such thing",
    ...(access === "admin" && {
      401: "Credentials are absent or wrong",
      403: "Not an admin",
      429: "Too many failed sign-ins. Retry-After says for how long",
    }),
    ...(method !== "GET" && {
      409: "The subject's state does not allow it",
      413: "The body is too large",
      502: "An outside service failed",
    }),
    ...(method === "POST" && { 415: "Sent by another site's page, and not typed as JSON" }),
    500: "An unexpected failure",
    503: "Starting, or the database is down",
  };
}

function details(route: Route): OperationDetails {
  const { method, access, params, query, body, reply, status = 200 } = route;
  const responses: OperationDetails["responses"] = {
    [status]: { description: "Done", ...jsonContent(shapes, reply) },
  };
  if (method === "GET" && access === "public")
    responses[304] = { description: "If-None-Match matches the ETag" };
  for (const [code, description = ""] of Object.entries(failures(route)))
    responses[Number(code)] = { description, ...jsonContent(shapes, error) };
  return {
    parameters: [...parameters("path", params), ...parameters("query", query)],
    requestBody: body && { required: !isOptional(body), ...jsonContent(shapes, body) },
    responses,
  };
}

export function openApiDocument(routes: readonly Route[]): OpenApiDocument {
  const description = "Folding League's own API. Lists are paged with limit and offset.";
  return describeApi({ root: API_ROOT, description, shapes, routes, details });
}
