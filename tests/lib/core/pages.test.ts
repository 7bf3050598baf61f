import { expect, test } from "vitest";
import { pageOf } from "@/lib/core/pages";

test("only pages that exist are given", () => {
  expect(pageOf([1, 2, 3], 2, "2")).toEqual({ items: [3], number: 2, count: 2 });
  expect(pageOf([], 2, undefined)).toEqual({ items: [], number: 1, count: 1 });
  for (const page of ["0", "3", "1.5", "-1", "x"]) expect(pageOf([1, 2, 3], 2, page)).toBeNull();
});
