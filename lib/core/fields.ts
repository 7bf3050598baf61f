import { z } from "zod";

// Field schemas take what a form sends (strings, blanks) as well as typed values.

const MAX_ID = 2 ** 31 - 1;
const MAX_LINK_LENGTH = 500;

/** Postgres cannot store NUL or half a surrogate pair; other controls only ever mislead. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202A-\u202E]/u;

export function isPrintable(text: string): boolean {
  return !UNPRINTABLE.test(text);
}

function boundedText(label: string, maxLength: number, multiline: boolean): z.ZodString {
  return z
    .string(`${label} is required.`)
    .trim()
    .overwrite((text) => text.replaceAll("\r\n", "\n"))
    .max(maxLength, `${label} can have at most ${maxLength} characters.`)
    .refine(
      (text) => isPrintable(multiline ? text.replace(/[\n\t]/g, "") : text),
      `${label} contains a control character. Retype it instead of pasting.`,
    );
}

/** Blank, null and absent all become null. */
export function optional<T>(schema: z.ZodType<T>): z.ZodType<T | null, unknown> {
  const blankToNull = (value: unknown): unknown =>
    value === undefined || (typeof value === "string" && value.trim() === "") ? null : value;
  return z.preprocess(blankToNull, schema.nullable()).default(null);
}

export function requiredText(label: string, maxLength: number): z.ZodString {
  return boundedText(label, maxLength, false).min(1, `${label} is required.`);
}

export function optionalParagraphs(
  label: string,
  maxLength: number,
): z.ZodType<string | null, unknown> {
  return optional(boundedText(label, maxLength, true));
}

export function optionalLink(label: string): z.ZodType<string | null, unknown> {
  const isWebAddress = (link: string): boolean =>
    /^https?:\/\/\S+$/i.test(link) && URL.canParse(link);
  return optional(
    requiredText(label, MAX_LINK_LENGTH).refine(
      isWebAddress,
      `${label} must be a full address that starts with http:// or https://.`,
    ),
  );
}

/** Takes "1,234,567" too. Anything else that is not plain digits stays text, and is refused. */
function toNumber(value: unknown): unknown {
  if (typeof value !== "string") return value;
  const text = value.trim();
  return /^[+-]?(\d+|\d{1,3}(,\d{3})+)(\.\d+)?$/.test(text)
    ? Number(text.replaceAll(",", ""))
    : value;
}

function range(min: number, max: number): string {
  return `from ${min.toLocaleString("en-US")} to ${max.toLocaleString("en-US")}`;
}

export function wholeNumber(label: string, min: number, max: number): z.ZodType<number, unknown> {
  const error = `${label} must be a whole number ${range(min, max)}.`;
  return z.preprocess(toNumber, z.int(error).min(min, error).max(max, error));
}

export function decimalNumber(label: string, min: number, max: number): z.ZodType<number, unknown> {
  const error = `${label} must be a number ${range(min, max)}, with a point for decimals.`;
  // "1,250" could be a decimal comma, so a comma is never guessed at here.
  const parse = (value: unknown): unknown =>
    String(value).includes(",") ? value : toNumber(value);
  return z.preprocess(parse, z.number(error).min(min, error).max(max, error));
}

export function idField(message: string): z.ZodType<number, unknown> {
  return z.preprocess(toNumber, z.int(message).min(1, message).max(MAX_ID, message));
}

/** An id from a URL, or null if no row could have it. */
export function parseId(text: string): number | null {
  return /^[1-9]\d{0,9}$/.test(text) && Number(text) <= MAX_ID ? Number(text) : null;
}

/** An unticked checkbox sends nothing. */
export const checkbox: z.ZodType<boolean, unknown> = z
  .preprocess((value) => value === true || value === "on" || value === "true", z.boolean())
  .default(false);

/** The form in which names are compared: uniqueness ignores case. */
export function nameKey(name: string): string {
  return name.normalize("NFC").toLowerCase();
}
