import { expect, test } from "vitest";
import { chase, project } from "@/lib/scoring/projection";
import { measureProjections, shareHeld } from "@/tests/support/projections";

test("in simulated seasons, the range holds what a team really earned about four times in five", () => {
  const held = shareHeld(measureProjections(40));
  expect(held).toBeGreaterThan(0.72);
  expect(held).toBeLessThan(0.88);
});

test("the range is as wide as the days have varied, and never starts below the score", () => {
  expect(project(100, [30, 30, 30], 10)).toEqual({ pace: 30, expected: 400, low: 400, high: 400 });
  const [calm, wild] = [project(100, [29, 31, 30], 10), project(100, [0, 0, 90], 10)];
  expect([calm.expected, wild.expected, wild.low]).toEqual([400, 400, 100]);
  expect(calm.high).toBeLessThan(420);
  expect(wild.high).toBeGreaterThan(700);
  expect([project(100, [30], 10), project(100, [30, 30], 0)]).toEqual([null, null]);
});

test("an overtake is forecast only within the month", () => {
  expect(chase(100, 30, 10, 10)).toEqual({ overtakesInDays: 5, neededPerDay: 20 });
  expect(chase(100, 30, 10, 4)).toEqual({ overtakesInDays: null, neededPerDay: 35 });
  expect(chase(100, 10, 10, 10).overtakesInDays).toBeNull();
});
