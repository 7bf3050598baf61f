import type { z } from "zod";
import { version } from "@/package.json";
import type { JsonSchema, Shapes } from "./json-schema";

export interface Content {
  content?: { "application/json": { schema: JsonSchema } };
}

export interface Parameter {
  name: string;
  in: "path" | "query";
  required?: boolean;
  description?: string;
  schema: JsonSchema;
}

export interface OperationDetails {
  parameters: Parameter[];
  requestBody?: Content & { required: boolean };
  responses: Partial<Record<number, Content & { description: string }>>;
}

export interface Operation extends OperationDetails {
  summary: string;
  tags: string[];
  security: object[];
}

export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string; description: string };
  servers: [{ url: string }];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, JsonSchema>; securitySchemes: object };
}

interface DocumentedRoute {
  method: string;
  path: string;
  summary: string;
  access: "public" | "admin";
}

interface Api<Route> {
  root: string;
  description: string;
  shapes: Shapes;
  routes: readonly Route[];
  details(route: Route): OperationDetails;
}

/** A JSON body in any one of these shapes, or no body if there is none. */
export function jsonContent(shapes: Shapes, ...schemas: z.ZodType[]): Content {
  const anyOf = schemas.map((schema) => shapes.describe(schema));
  const schema = anyOf.length > 1 ? { anyOf } : anyOf[0];
  return schema ? { content: { "application/json": { schema } } } : {};
}

export function describeApi<Route extends DocumentedRoute>(api: Api<Route>): OpenApiDocument {
  const paths: OpenApiDocument["paths"] = {};
  for (const route of api.routes) {
    (paths[route.path] ??= {})[route.method.toLowerCase()] = {
      summary: route.summary,
      tags: route.path.split("/").slice(1, 2),
      security: route.access === "admin" ? [{ basic: [] }] : [],
      ...api.details(route),
    };
  }
  return {
    openapi: "3.1.0",
    info: { title: "Folding League", version, description: api.description },
    servers: [{ url: api.root }],
    paths,
    components: {
      schemas: api.shapes.components(),
      securitySchemes: { basic: { type: "http", scheme: "basic" } },
    },
  };
}
