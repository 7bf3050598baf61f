import { z } from "zod";
import { meaningsOf } from "./numbers";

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
    .max(maxLength, `${label} can have at most ${maxLength} characters. Shorten it.`)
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
  return boundedText(label, maxLength, false)
    .min(1, `${label} is required.`)
    .refine(
      (text) => text === "" || nameKey(text) !== "",
      `${label} has only invisible characters. Retype it.`,
    );
}

export function optionalParagraphs(
  label: string,
  maxLength: number,
): z.ZodType<string | null, unknown> {
  return optional(boundedText(label, maxLength, true));
}

/** Such as "example.org/me". It has no room for another scheme, nor for an e-mail address. */
const BARE_LINK = /^([\p{L}\p{N}-]+\.)+(\p{L}{2,}|xn--[a-z\d-]+)(:\d+)?([/?#]|$)/u;

/** For the folding-stats API, whose callers expect a link without its scheme to be refused. */
export function asWritten(link: string | null | undefined): { asWritten: unknown } | undefined {
  return link === undefined ? undefined : { asWritten: link };
}

function completeLink(value: unknown): unknown {
  if (typeof value === "object" && value && "asWritten" in value) return value.asWritten;
  const text = typeof value === "string" ? value.trim() : "";
  return text.length <= MAX_LINK_LENGTH && BARE_LINK.test(text) ? `https://${text}` : value;
}

export function optionalLink(label: string): z.ZodType<string | null, unknown> {
  const isWebAddress = (link: string): boolean =>
    /^https?:\/\/(?!https?:\/)\S+$/i.test(link) && URL.canParse(link);
  const link = requiredText(label, MAX_LINK_LENGTH).refine(
    isWebAddress,
    `${label} must be a web address, such as https://example.org/page. Copy it from your browser.`,
  );
  return z.preprocess(completeLink, optional(link)).default(null);
}

/** Text that is no number stays text, for the schema that follows to refuse. */
function numberReader(
  label: string,
  expected: "whole" | "decimal",
): (value: unknown, context: z.RefinementCtx) => unknown {
  return (value, context) => {
    if (typeof value !== "string") return value;
    const [smaller, larger] = meaningsOf(value, expected);
    if (larger === undefined) return smaller ?? value;
    const message =
      expected === "whole" && !Number.isInteger(smaller)
        ? `${label}: do you mean ${larger}? If so, type it like that.`
        : `${label}: do you mean ${smaller} or ${larger}? Type the one that you mean.`;
    context.addIssue({ code: "custom", message });
    return z.NEVER;
  };
}

function range(min: number, max: number): string {
  return `from ${min.toLocaleString("en-US")} to ${max.toLocaleString("en-US")}`;
}

export function wholeNumber(label: string, min: number, max: number): z.ZodType<number, unknown> {
  const error = `${label} must be a whole number ${range(min, max)}.`;
  return z.preprocess(numberReader(label, "whole"), z.int(error).min(min, error).max(max, error));
}

export function decimalNumber(label: string, min: number, max: number): z.ZodType<number, unknown> {
  const error = `${label} must be a number ${range(min, max)}.`;
  return z.preprocess(
    numberReader(label, "decimal"),
    z.number(error).min(min, error).max(max, error),
  );
}

export function idField(message: string): z.ZodType<number, unknown> {
  const toNumber = (value: unknown): unknown =>
    typeof value === "string" && /^\d+$/.test(value.trim()) ? Number(value) : value;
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

/** The form in which names are compared: without case, extra spaces or invisible characters. */
export function nameKey(name: string): string {
  return name
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/[\s\u2800]+/g, " ")
    .trim()
    .normalize("NFC")
    .toLowerCase();
}

/**
 * Earlier releases ignored only case, so stored keys cannot be searched, and two stored names may
 * now count as the same. Each of those still finds itself.
 */
export function findByName<Item extends { name: string }>(
  items: Item[],
  name: string,
): Item | undefined {
  const key = nameKey(name);
  const namesakes = items.filter((item) => nameKey(item.name) === key);
  const lowerCase = (text: string): string => text.normalize("NFC").toLowerCase();
  return namesakes.find((item) => lowerCase(item.name) === lowerCase(name)) ?? namesakes[0];
}

/** The key to store with a changed name. One that stays the same keeps its own: a namesake may hold today's. */
export function keyAfterRenaming(before: string, after: string): string | undefined {
  return nameKey(before) === nameKey(after) ? undefined : nameKey(after);
}
