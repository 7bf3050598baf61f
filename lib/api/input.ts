import { z } from "zod";
import { isPrintable } from "@/lib/core/fields";
import { readJson } from "@/lib/core/json-http";
import { Refusal } from "@/lib/core/refusal";
import type { Route } from "./route";

/** Enough to mend a call by, however much is wrong with it. */
const MAX_PROBLEMS = 5;

/** Names the parameter and never repeats its value, which could be a passkey. */
export function badParameter(name: string, problem: string): Refusal {
  return new Refusal("INVALID", `${name}: ${problem}`);
}

function parse(schema: z.ZodType, input: unknown): unknown {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues
    .slice(0, MAX_PROBLEMS)
    .map(({ path, message }) => `${path.join(".") || "body"}: ${message}`);
  throw new Refusal("INVALID", [...new Set(problems)].join(" "));
}

function decode(name: string, text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw badParameter(name, "It has a malformed percent-escape.");
  }
}

/** Parameters that the route does not know are ignored: sheets add some to get past caches. */
function parseParameters(fields: z.ZodRawShape, valuesOf: (name: string) => string[]): unknown {
  const given = Object.keys(fields).flatMap((name) => {
    const [value, ...others] = valuesOf(name);
    if (value === undefined) return [];
    if (others.length > 0) throw badParameter(name, "Give it only once.");
    if (!isPrintable(value)) throw badParameter(name, "It contains a control character.");
    return [[name, value]];
  });
  return parse(z.object(fields), Object.fromEntries(given));
}

export function isOptional(schema: z.core.$ZodType): boolean {
  return z.safeParse(schema, undefined).success;
}

/** What the caller sent, as the route's schemas parse it. */
export async function readInput(
  { params = {}, query = {}, body }: Route,
  request: Request,
  segments: Record<string, string>,
): Promise<{ params: unknown; query: unknown; body: unknown }> {
  const { searchParams } = new URL(request.url);
  return {
    params: parseParameters(params, (name) => [decode(name, segments[name] ?? "")]),
    query: parseParameters(query, (name) => searchParams.getAll(name)),
    body: body && parse(body, await readJson(request, { optional: isOptional(body) })),
  };
}
