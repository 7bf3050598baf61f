import type { z } from "zod";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";

export const API_ROOT = "/api/v1";

export interface Call<Params, Query, Body> {
  app: App;
  actor: Actor;
  params: Params;
  query: Query;
  body: Body;
}

type Parsed<Fields extends z.ZodRawShape> = z.output<z.ZodObject<Fields>>;

interface Definition<Params, Query, Body, Reply> {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Below /api/v1, with {parameters}. */
  path: string;
  summary: string;
  access: "public" | "admin";
  /** A schema for each parameter. They are given text. */
  params?: Params;
  query?: Query;
  /** With `.optional()` or `.prefault({})`, the caller may send none. */
  body?: z.ZodType<Body>;
  /** A named shape. Only the fields that it lists leave the server. */
  reply: z.ZodType<unknown, Reply>;
  status?: 201;
}

export interface Route extends Definition<z.ZodRawShape, z.ZodRawShape, unknown, unknown> {
  handle(call: Call<unknown, unknown, unknown>): Promise<unknown>;
}

/** Types `handle` from the schemas beside it. */
export function route<
  Params extends z.ZodRawShape,
  Query extends z.ZodRawShape,
  Reply,
  Body = undefined,
>(
  definition: Definition<Params, Query, Body, Reply> & {
    handle(call: Call<Parsed<Params>, Parsed<Query>, Body>): Promise<NoInfer<Reply>>;
  },
): Route {
  return definition;
}
