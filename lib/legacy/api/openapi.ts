import type { z } from "zod";
import {
  describeApi,
  jsonContent,
  type OpenApiDocument,
  type OperationDetails,
  type Parameter,
} from "@/lib/core/openapi";
import { parameterNames } from "@/lib/core/router";
import { API_ROOT } from "./handle";
import type { Route } from "./route";
import { ROUTES } from "./routes";
import { duplicate, error, inUse, invalid, shapes } from "./shapes";

export const OPENAPI_PATH = "/api/openapi.json";

function details({
  method,
  path,
  access,
  query = {},
  body,
  reply,
  status,
}: Route): OperationDetails {
  const response = (
    description: string,
    ...schemas: z.ZodType[]
  ): OperationDetails["responses"][number] => ({
    description,
    ...jsonContent(shapes, ...schemas),
  });
  const checksCredentials = access === "admin" || method === "POST";
  return {
    parameters: [
      ...parameterNames(path).map((name): Parameter => ({
        name,
        in: "path",
        required: true,
        schema: { type: "integer" },
      })),
      ...Object.entries(query).map(([name, description]): Parameter => ({
        name,
        in: "query",
        description,
        schema: { type: "string" },
      })),
    ],
    requestBody: body && { required: true, ...jsonContent(shapes, body) },
    responses: {
      [status ?? 200]: reply ? response("Done", reply) : response("Done"),
      400: response("A malformed or invalid request", error, invalid),
      404: response("No such id, name or result"),
      ...(method === "GET" && { 304: response("If-None-Match matches the ETag") }),
      ...(method !== "GET" && { 409: response("A duplicate, or still in use", duplicate, inUse) }),
      ...(method.startsWith("P") && {
        413: response("The body is too large", error),
        415: response("Not typed as JSON", error),
      }),
      ...(checksCredentials && {
        401: response("Credentials are absent or wrong"),
        403: response("Not an admin"),
        429: response("Too many attempts", error),
      }),
      500: response("An unexpected failure", error),
      503: response("Starting, or the database is down"),
    },
  };
}

export function openApiDocument(): OpenApiDocument {
  const description = "The REST API of folding-stats, served by Folding League.";
  return describeApi({ root: API_ROOT, description, shapes, routes: ROUTES, details });
}
