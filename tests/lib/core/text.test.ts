import { expect, test } from "vitest";
import { ordinal, truncate } from "@/lib/core/format";
import { formatRelative } from "@/lib/core/format-relative";
import { formatTime } from "@/lib/core/format-time";

test("formats", () => {
  expect([1, 2, 3, 4, 11, 12, 21, 113].map(ordinal).join()).toBe(
    "1st,2nd,3rd,4th,11th,12th,21st,113th",
  );
  expect(truncate("ab👩‍🔬cdefgh", 6)).toBe("ab…");
  expect(formatTime(new Date("2031-01-01T00:05Z"), "full", "America/New_York")).toBe(
    "31 Dec 2030, 19:05 EST",
  );
});

test.each([
  [599, "in 10 min"],
  [-180, "3 min ago"],
  [-20, "just now"],
  [20, "in under 1 min"],
  [3590, "in 1 h"],
  [7500, "in 2 h 5 min"],
  [-2 * 86_400, "2 d ago"],
])("%i seconds ahead is %s", (seconds, expected) => {
  expect(formatRelative(seconds * 1000)).toBe(expected);
});
