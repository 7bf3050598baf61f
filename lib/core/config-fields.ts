import { z } from "zod";

// The kinds of value that environment variables have.

/** Such as 1,000,000 or 1 000. A single dot could as well be a decimal point. */
const GROUPED = /^[1-9]\d{0,2}(([,_'’\s])\d{3}(\2\d{3})*|(\.\d{3}){2,})$/;

export const whole = (min: number, max: number): z.ZodType<number, string> => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .overwrite((text) => (GROUPED.test(text) ? text.replace(/\D/g, "") : text))
    .regex(/^\d+$/, error)
    .transform(Number)
    .pipe(z.number().min(min, error).max(max, error));
};

export const decimal = z
  .string()
  // Before three digits, a comma could as well mark thousands.
  .overwrite((text) => text.replace(/^(\d+),(\d\d?)$/, "$1.$2"))
  .regex(/^\d+(\.\d+)?$/, "must be a number, 0 or more, such as 1500 or 1.5")
  .transform(Number);

export const flag = z.stringbool({ error: "must be true or false" });

export const webUrl = z.url({ protocol: /^https?$/, error: "must be an http or https address" });

export const urlRoot = webUrl.transform((url) => url.replace(/\/+$/, ""));
