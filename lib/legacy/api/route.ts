import type { z } from "zod";
import { parseId } from "@/lib/core/fields";
import { Refusal } from "@/lib/core/refusal";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";

export interface Call<Body> {
  app: App;
  actor: Actor;
  /** The caller's address, for rate limits. */
  client: string;
  params: Record<string, string>;
  query: URLSearchParams;
  body: Body;
  /** Makes the response carry a Location that ends in this id. */
  locate(id: number): void;
}

export interface Route<Body = unknown, Reply = unknown> {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Below /folding, with {parameters}. */
  path: string;
  summary: string;
  access: "public" | "admin";
  /** The reply holds a clear passkey, so nothing may keep it. */
  secret?: boolean;
  query?: Record<string, string>;
  body?: z.ZodType<Body>;
  reply?: z.ZodType<Reply>;
  status?: 201;
  handle(call: Call<Body>): Promise<NoInfer<Reply>>;
}

export function route<Body = undefined, Reply = void>(definition: Route<Body, Reply>): Route {
  return definition;
}

/** An error that the adapter itself words. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly body?: object,
  ) {
    super(`HTTP ${status}`);
  }
}

export function badRequest(error: string): HttpError {
  return new HttpError(400, { error });
}

export function integer(name: string, text: string | undefined): number {
  if (!/^[+-]?\d+$/.test(text ?? "") || Math.abs(Number(text)) >= 2 ** 31)
    throw badRequest(`The ${name} is not a valid format: it must be an integer.`);
  return Number(text);
}

export function idOf({ params }: Pick<Call<unknown>, "params">): number {
  const id = parseId(String(integer("id", params.id)));
  if (id === null) throw new Refusal("NOT_FOUND", "No such id.");
  return id;
}
