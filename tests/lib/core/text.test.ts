import { expect, test } from "vitest";
import { decimalNumber, optionalLink, wholeNumber } from "@/lib/core/fields";
import { ordinal, truncate } from "@/lib/core/format";
import { formatTime } from "@/lib/core/format-time";

test("numbers are read as people type them, and never guessed at", () => {
  const whole = (text) => wholeNumber("N", 0, 1e9).safeParse(text).data;
  expect([" 1,234,567 ", "12", "1,23", "1.5", "1e3", "", "0x10"].map(whole)).toEqual([
    1_234_567,
    12,
    undefined,
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
  expect(decimalNumber("N", 1, 1e6).safeParse("1,250").error.issues[0].message).toContain(
    "point for decimals",
  );
});

test("a link is http or https, or blank", () => {
  const link = (text) => optionalLink("L").safeParse(text).data;
  expect(
    [" https://a.example/x ", " ", "javascript:alert(1)", "//a.example", "http://"].map(link),
  ).toEqual(["https://a.example/x", null, undefined, undefined, undefined]);
});

test("formats", () => {
  expect([1, 2, 3, 4, 11, 12, 21, 113].map(ordinal).join()).toBe(
    "1st,2nd,3rd,4th,11th,12th,21st,113th",
  );
  expect(truncate("ab👩‍🔬cdefgh", 6)).toBe("ab…");
  expect(formatTime(new Date("2031-01-01T00:05Z"), "full", "America/New_York")).toBe(
    "31 Dec 2030, 19:05 EST",
  );
});
