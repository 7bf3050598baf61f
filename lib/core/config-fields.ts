import { z } from "zod";

// The kinds of value that environment variables have.

export const whole = (min: number, max: number): z.ZodType<number, string> => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^\d+$/, error)
    .transform(Number)
    .pipe(z.number().min(min, error).max(max, error));
};

export const decimal = z
  .string()
  .regex(/^\d+(\.\d+)?$/, "must be a number, 0 or more")
  .transform(Number);

export const flag = z.stringbool({ error: "must be true or false" });

export const webUrl = z.url({ protocol: /^https?$/, error: "must be an http or https address" });

export const urlRoot = webUrl.transform((url) => url.replace(/\/+$/, ""));
