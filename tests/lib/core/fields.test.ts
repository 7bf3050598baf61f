import fc from "fast-check";
import { expect, test } from "vitest";
import {
  asWritten,
  decimalNumber,
  nameKey,
  optionalLink,
  requiredText,
  wholeNumber,
} from "@/lib/core/fields";
import { returnPath, signInPath } from "@/lib/core/return-path";

const read = (schema, text) => {
  const { success, data, error } = schema.safeParse(text);
  return success ? data : error.issues[0].message;
};
const whole = (text) => read(wholeNumber("N", -1e12, 1e12), text);
const decimal = (text) => read(decimalNumber("N", 0, 1e6), text);

test("whole numbers are read as people write them", () => {
  for (const text of [
    "40000",
    " 40,000 ",
    "40 000",
    "40\u202f000",
    "40'000",
    "40’000",
    "40k",
    "40 K",
    "+40,000.00",
    "40.000,0",
    "0.04M",
    "４０，０００",
    "40k PPD",
  ])
    expect(whole(text), text).toBe(40_000);
  for (const text of ["2.5M", "2,5M", "2.500M", "2.5 million", "2.500.000", "25,00,000", "2 500k"])
    expect(whole(text), text).toBe(2_500_000);
  for (const text of ["-1,100", "−1 100", "– 1.1k"]) expect(whole(text), text).toBe(-1100);
  expect(whole("-0")).toBe(0);
  for (const text of [
    "",
    "1,23",
    "1.5",
    "1e3",
    "0x10",
    "1 00",
    "1,000 000",
    "k",
    "1kk",
    "4-0",
    "2000B",
  ])
    expect(whole(text), text).toContain("must be a whole number");
});

test("decimals take a point or a comma", () => {
  expect(
    ["1.25", "1,25", "×1.25", "1.25x", "1.250", ".5", "0,125", "1.234,5", "1,234.5"].map(decimal),
  ).toEqual([1.25, 1.25, 1.25, 1.25, 1.25, 0.5, 0.125, 1234.5, 1234.5]);
});

test("what could be either is asked about", () => {
  expect(whole("40.000")).toContain("do you mean 40 or 40000?");
  expect(whole("40.500")).toContain("do you mean 40500?");
  expect(whole("1,250k")).toContain("do you mean 1250 or 1250000?");
  expect(decimal("1,250")).toContain("do you mean 1.25 or 1250?");
});

test("no country's way of writing a whole number is misread", () => {
  const locales = ["en-US", "en-IN", "de-DE", "de-CH", "fr-FR", "sv-SE", "es-ES", "pt-BR", "pl-PL"];
  fc.assert(
    fc.property(fc.integer(), fc.nat(9), fc.constantFrom(...locales), (large, cut, locale) => {
      const number = Math.trunc(large / 10 ** cut) + 0;
      const text = number.toLocaleString(locale);
      if (/^.?\d{1,3}\.\d{3}$/.test(text)) expect(whole(text)).toContain(`${number}?`);
      else expect(whole(text), text).toBe(number);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("a link is a web address, with or without its https://", () => {
  const link = (text) => read(optionalLink("L"), text);
  expect(
    [" http://a.example/x ", " ", undefined, "a.example", "www.bücher.de:8080/a?b=c:d"].map(link),
  ).toEqual([
    "http://a.example/x",
    null,
    null,
    "https://a.example",
    "https://www.bücher.de:8080/a?b=c:d",
  ]);
  for (const text of [
    "javascript:alert(1)",
    "javascript:a.b/c",
    "data:text/html,a.bc",
    "ftp://a.example",
    "mailto:a@b.example",
    "ann@b.example",
    "//a.example",
    "http://",
    "forum",
    "a.example/b c",
    asWritten("a.example"),
  ])
    expect(link(text), text).toContain("must be a web address");
  expect([null, "", "https://a.example"].map(asWritten).map(link)).toEqual([
    null,
    null,
    "https://a.example",
  ]);
});

test("names that look the same are the same", () => {
  for (const name of [
    "red  otters",
    " RED\u00a0Otters",
    "Red \u200b Ot\u00adters\ufeff",
    "Red\u3000Otters\u200e",
  ])
    expect(nameKey(name), name).toBe(nameKey("Red Otters"));
  expect(nameKey("Zoe\u200b\u0308")).toBe(nameKey("ZOË"));
  expect(nameKey("Team 1 1")).not.toBe(nameKey("Team 11"));
  expect(read(requiredText("Name", 9), "\u200b\u3164")).toContain("only invisible characters");
});

test("signing in returns only to our own pages", () => {
  expect(signInPath("admin", "/admin/audit?q=a+b&_rsc=1")).toBe(
    "/login?next=%2Fadmin%2Faudit%3Fq%3Da%2Bb",
  );
  expect(returnPath("admin", "/admin/audit?q=a+b")).toBe("/admin/audit?q=a+b");
  expect(returnPath("participant", "/me/setup")).toBe("/me/setup");
  for (const path of [
    undefined,
    "//a.example",
    "https://a.example/admin",
    "/admin/..//a.example",
    "/admin\\..\\\\a.example",
    "/administer",
    "/me",
  ])
    expect(returnPath("admin", path), path).toBe("/admin");
});
