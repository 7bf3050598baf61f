import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { HOUR_MS } from "@/lib/core/time";
import { latestSlot, nextSlot } from "@/lib/ledger/polling/slots";
import { adjustmentChange } from "@/lib/review/adjustments/change";
import { createCalendar, monthBoundaries, monthEnd } from "@/lib/scoring/calendar";
import { multipliedGain, multiplierFor, multiply, roundMultiplier } from "@/lib/scoring/multiplier";
import { rankByScore } from "@/lib/scoring/rank";
import { allowance } from "@/lib/scoring/replay/track";
import { shareGain } from "@/lib/scoring/share";

const at = (text) => new Date(`${text}Z`);
const calendar = createCalendar(3);

describe("multipliers", () => {
  test.each([
    [1000, 1000, 1],
    [1005, 1000, 1.01],
    [1004, 1000, 1],
    [2000, 3, 666.67],
    [500, 1000, 1],
  ])("%i ÷ %i is %d", (best, own, expected) => expect(multiplierFor(best, own)).toBe(expected));

  test("halves round up where floating point would round down", () => {
    expect(roundMultiplier(1.005)).toBe(1.01);
    expect(multiply(50, 1.15)).toBe(58);
    expect(multiply(9_007_199_254_741, 1.15)).toBe(10_358_279_142_952);
  });

  test("a score does not depend on how the points were cut into polls", () => {
    const property = fc.property(
      fc.array(fc.nat(10_000_000)),
      fc.integer({ min: 100, max: 50_000 }),
      (gains, hundredths) => {
        let [points, multiplied] = [0, 0];
        for (const gain of gains)
          [points, multiplied] = [
            points + gain,
            multiplied + multipliedGain(points, gain, hundredths / 100),
          ];
        expect(BigInt(multiplied)).toBe((BigInt(points) * BigInt(hundredths) + 50n) / 100n);
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

test("equal scores share a rank", () => {
  const ranked = rankByScore([5, 9, 9, 1].map((multiplied) => ({ score: { multiplied } })));
  expect(ranked.map(({ rank, gapToLeader, gapToNext }) => [rank, gapToLeader, gapToNext])).toEqual([
    [1, 0, 0],
    [1, 0, 0],
    [3, 4, 4],
    [4, 8, 4],
  ]);
});

describe("the calendar", () => {
  test("knows short months, leap years and the year's end", () => {
    expect(["2031-02", "2032-02", "2031-12"].map(monthEnd)).toEqual(
      ["2031-03-01T00:00", "2032-03-01T00:00", "2032-01-01T00:00"].map(at),
    );
  });

  test("opens on any start day from 1 to 28", () => {
    for (let day = 1; day <= 28; day += 1) {
      const opening = new Date(Date.UTC(2031, 1, day));
      expect(
        monthBoundaries(createCalendar(day), at("2031-01-31T23:00"), at("2031-03-01T00:00")).slice(
          0,
          3,
        ),
      ).toEqual([at("2031-02-01T00:00"), opening, at("2031-03-01T00:00")]);
    }
  });

  test.each([
    ["2031-03-10T12:54", "2031-03-10T11:55", "2031-03-10T12:55"],
    ["2031-03-31T23:56", "2031-03-31T23:55", "2031-04-01T00:00"],
    ["2031-04-01T00:20", "2031-04-01T00:00", "2031-04-01T00:55"],
    ["2031-04-03T00:00", "2031-04-03T00:00", "2031-04-03T00:55"],
  ])("at %s the last poll was due at %s and the next is at %s", (now, last, next) => {
    expect([latestSlot(calendar, at(now)), nextSlot(calendar, at(now))]).toEqual([
      at(last),
      at(next),
    ]);
  });
});

describe("sharing a gain", () => {
  const stint = { id: 1, multiplier: 1, startedAt: at("2031-01-10T00:00"), endedAt: null };
  const share = (from, to, stints = [stint]) =>
    shareGain({ calendar, stints }, { points: 1000, units: 10 }, at(from), at(to)).map((part) => [
      part.stint?.id,
      part.at.toISOString().slice(0, 7),
      part.points,
      part.estimated,
    ]);

  test("a reading within 15 minutes counts as on the boundary", () => {
    expect(share("2031-03-31T22:00", "2031-04-01T00:15")).toEqual([[1, "2031-03", 1000, false]]);
    expect(share("2031-04-02T22:00", "2031-04-03T00:15")).toEqual([
      [undefined, "2031-04", 1000, false],
    ]);
  });

  test("a later one shares by time, and the days between months get their part", () => {
    expect(share("2031-03-31T00:00", "2031-04-04T00:00")).toEqual([
      [1, "2031-03", 250, true],
      [undefined, "2031-04", 500, true],
      [1, "2031-04", 250, true],
    ]);
  });

  test("so does a change of stint", () => {
    const next = { ...stint, id: 2, startedAt: at("2031-03-10T01:00") };
    expect(share("2031-03-10T00:00", "2031-03-10T04:00", [stint, next])).toEqual([
      [1, "2031-03", 250, true],
      [2, "2031-03", 750, true],
    ]);
  });

  test("nothing is lost, made up or negative", () => {
    const minutes = fc.integer({ min: 1, max: 200_000 });
    const property = fc.property(
      minutes,
      minutes,
      fc.nat(),
      fc.integer({ min: 1, max: 28 }),
      (start, length, points, day) => {
        const time = (minute) => new Date(stint.startedAt.getTime() + minute * 60_000);
        const parts = shareGain(
          { calendar: createCalendar(day), stints: [stint] },
          { points, units: 7 },
          time(start),
          time(start + length),
        );
        expect(
          parts.reduce(([sum, units], part) => [sum + part.points, units + part.units], [0, 0]),
        ).toEqual([points, 7]);
        expect(parts.every((part) => part.points >= 0 && part.units >= 0)).toBe(true);
      },
    );
    fc.assert(property, { seed: 2 });
  });
});

test.each([
  [1_000_000, "2031-03-01T01:00", 5_000_000],
  [1_000_000, "2031-03-04T00:00", 15_000_000],
  [1_000_000, "2031-04-01T00:00", 35_000_000],
  [1000, "2031-03-04T00:00", 1_000_000],
])("at %i PPD, idle since 1 March, the limit for a hold on %s is %i", (ppd, now, limit) => {
  const track = {
    roseAt: at("2031-03-01T00:00").getTime(),
    settledAt: at(now).getTime() - HOUR_MS,
    unreadMs: 0,
  };
  const limits = { ppd, holdMinimumPoints: 1_000_000, holdPpdFactor: 5 };
  expect(allowance("points", track, { at: at(now).getTime(), limits })).toBe(limit);
});

test.each([
  ["add", { points: 100 }, { points: 100, multiplied: 250, units: 0 }],
  ["subtract", { multiplied: 100, units: 2 }, { points: -40, multiplied: -100, units: -2 }],
  ["set", { points: 400, units: 0 }, { points: -600, multiplied: -1500, units: -5 }],
  ["add", { points: 0, multiplied: -7 }, { points: 0, multiplied: -7, units: 0 }],
])("an adjustment to %s %o", (mode, figures, change) => {
  expect(
    adjustmentChange(
      mode,
      { points: null, multiplied: null, units: null, ...figures },
      { points: 1000, multiplied: 2500, units: 5 },
      2.5,
    ),
  ).toEqual(change);
});
