import { expect, test } from "vitest";
import { parsePeriod } from "@/lib/standings/history/period";

test("impossible dates are no period", () => {
  expect(
    [
      ["day", "2031-02-29"],
      ["day", "2031-13-01"],
      ["month", "2031-1"],
      ["year", "31"],
      ["day", "2031-02-03T04"],
    ].map((args) => parsePeriod(...args)),
  ).toEqual(Array(5).fill(null));
  expect(parsePeriod("day", "2032-02-29").to).toEqual(new Date("2032-03-01"));
});
