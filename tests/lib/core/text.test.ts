import { expect, test } from "vitest";
import { ordinal, truncate } from "@/lib/core/format";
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
