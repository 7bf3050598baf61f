import type { z } from "zod";

export type RefusalCode =
  | "INVALID"
  | "NOT_FOUND"
  | "DUPLICATE"
  | "IN_USE"
  /** The subject changed meanwhile, or is not in a state that allows this. */
  | "CONFLICT"
  | "UPSTREAM_FAILED"
  | "UNAUTHENTICATED"
  | "FORBIDDEN"
  | "RATE_LIMITED"
  | "TOO_LARGE";

export const STATUS_FOR: Record<RefusalCode, number> = {
  INVALID: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  DUPLICATE: 409,
  IN_USE: 409,
  CONFLICT: 409,
  TOO_LARGE: 413,
  RATE_LIMITED: 429,
  UPSTREAM_FAILED: 502,
};

/** What someone else has put in a field, and its name if it is an id. */
export interface Conflict {
  stored: string;
  name?: string;
}

export interface RefusalDetails {
  /** Messages by input field, for showing beside it. */
  fields?: Record<string, string>;
  conflicts?: Record<string, Conflict>;
  /** What stands in the way: the duplicate, or the participants who use the subject. */
  relatedIds?: number[];
  retryAfterSeconds?: number;
}

/** An expected failure. Its message is for the person, and never holds a secret. */
export class Refusal extends Error {
  override name = "Refusal";

  constructor(
    readonly code: RefusalCode,
    message: string,
    readonly details: RefusalDetails = {},
  ) {
    super(message);
  }
}

/** By name, since instanceof fails across the command's bundle and those of Next.js. */
export function isRefusal(error: unknown): error is Refusal {
  return error instanceof Error && error.name === "Refusal";
}

export function fieldRefusal(
  code: RefusalCode,
  field: string,
  message: string,
  relatedIds?: number[],
): Refusal {
  return new Refusal(code, message, { fields: { [field]: message }, relatedIds });
}

/** The value, or a NOT_FOUND refusal such as "That team does not exist." */
export function found<T>(value: T | null | undefined, noun: string): T {
  if (value == null) throw new Refusal("NOT_FOUND", `That ${noun} does not exist.`);
  return value;
}

/** The parsed input, or an INVALID refusal with the first problem of each field. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const fields: Record<string, string> = {};
  for (const issue of parsed.error.issues) fields[issue.path.join(".")] ??= issue.message;
  throw new Refusal("INVALID", Object.values(fields).join(" "), { fields });
}

/** Parses only the fields that `input` has, so that absent ones get no default. */
export function parseGiven<Schema extends z.ZodObject>(
  schema: Schema,
  input: Record<string, unknown>,
): Partial<z.output<Schema>> {
  const given = Object.keys(schema.shape).filter((key) => input[key] !== undefined);
  const mask: Record<string, true> = Object.fromEntries(given.map((key) => [key, true]));
  return parseInput(schema.pick(mask), input) as Partial<z.output<Schema>>;
}
