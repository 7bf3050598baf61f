import { z } from "zod";
import { version } from "@/package.json";
import { API_ROOT } from "./handle";
import type { Route } from "./route";
import { ROUTES } from "./routes";
import { duplicate, error, inUse, invalid, shapes } from "./shapes";

export interface JsonSchema {
  $ref?: string;
  type?: string | string[];
  enum?: unknown[];
  items?: JsonSchema;
  anyOf?: JsonSchema[];
  properties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  required?: string[];
}

export const OPENAPI_PATH = "/api/openapi.json";

const refTo = (id: string): string => `#/components/schemas/${id}`;

export function componentSchemas(): Record<string, JsonSchema> {
  const { schemas } = z.toJSONSchema(shapes, { uri: refTo });
  return Object.fromEntries(
    Object.entries(schemas).map(([id, { $schema, $id, ...schema }]) => [id, schema as JsonSchema]),
  );
}

/** Refers to named shapes instead of repeating them. */
export function jsonSchemaOf(schema: z.ZodType): JsonSchema {
  const id = shapes.get(schema)?.id;
  if (id) return { $ref: refTo(id) };
  if (schema instanceof z.ZodArray)
    return { type: "array", items: jsonSchemaOf(schema.element as z.ZodType) };
  if (schema instanceof z.ZodRecord)
    return { type: "object", additionalProperties: jsonSchemaOf(schema.valueType as z.ZodType) };
  const { $schema, ...inline } = z.toJSONSchema(schema, { io: "input" });
  return inline as JsonSchema;
}

function content(...schemas: z.ZodType[]): object {
  const [first, ...others] = schemas.map(jsonSchemaOf);
  return first
    ? {
        content: {
          "application/json": { schema: others.length > 0 ? { anyOf: [first, ...others] } : first },
        },
      }
    : {};
}

function operation({
  method,
  path,
  summary,
  access,
  query = {},
  body,
  reply,
  status,
}: Route): object {
  const response = (description: string, ...schemas: z.ZodType[]): object => ({
    description,
    ...content(...schemas),
  });
  const checksCredentials = access === "admin" || method === "POST";
  return {
    summary,
    tags: [path.split("/")[1]],
    security: access === "admin" ? [{ basic: [] }] : [],
    parameters: [
      ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
        name,
        in: "path",
        required: true,
        schema: { type: "integer" },
      })),
      ...Object.entries(query).map(([name, description]) => ({
        name,
        in: "query",
        description,
        schema: { type: "string" },
      })),
    ],
    requestBody: body && { required: true, ...content(body) },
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

export function openApiDocument(): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of ROUTES)
    (paths[route.path] ??= {})[route.method.toLowerCase()] = operation(route);
  return {
    openapi: "3.1.0",
    info: {
      title: "Folding League",
      version,
      description: "The REST API of folding-stats, served by Folding League.",
    },
    servers: [{ url: API_ROOT }],
    paths,
    components: {
      schemas: componentSchemas(),
      securitySchemes: { basic: { type: "http", scheme: "basic" } },
    },
  };
}
