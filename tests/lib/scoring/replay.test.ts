import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { questionKey } from "@/lib/ledger/counter";
import { marksOf } from "@/lib/ledger/save-counters";
import { createCalendar, monthOf } from "@/lib/scoring/calendar";
import { difference } from "@/lib/scoring/replay/difference";
import { CHOICES, startingCheckpoint } from "@/lib/scoring/replay/facts";
import { replay } from "@/lib/scoring/replay/replay";
import { utc } from "@/tests/support/folding";
import { LIFETIME } from "@/tests/support/league";

const HOUR = 3_600_000;
const START = utc("2031-03-29");
const PPD = 2_400_000;
const LIMITS = { ppd: PPD, holdMinimumPoints: 1_000_000, holdPpdFactor: 5 };
const timeline = {
  calendar: createCalendar(1),
  stints: [{ id: 1, startedAt: new Date(START), endedAt: null }],
};
const origin = (limits = LIMITS) =>
  startingCheckpoint(
    {
      points: LIFETIME,
      units: 100,
      settledAt: START,
      roseAt: START,
      hasRisen: false,
      awaitsMark: false,
    },
    limits,
  );
const sum = (lines, figure) => lines.reduce((total, line) => total + line[figure], 0);

/** Rows of [hours after 29 March, points and WUs above the start]. April begins at hour 72. */
function play(rows, { decisions = [], ppd = PPD } = {}) {
  const readings = rows.map(([hours, points, units]) => ({
    at: START + hours * HOUR,
    points: LIFETIME + points,
    units: units === null ? null : 100 + units,
  }));
  const outcome = replay({ checkpoint: origin({ ...LIMITS, ppd }), readings, decisions, timeline });
  const scored = (month) =>
    outcome.lines.filter(({ stintId, at }) => stintId && monthOf(new Date(at)) === month);
  return {
    ...outcome,
    months: ["2031-03", "2031-04"].map((month) => sum(scored(month), "points")),
    units: sum(
      outcome.lines.filter(({ stintId }) => stintId),
      "units",
    ),
    asked: outcome.questions.map(({ kind }) => kind),
  };
}
const hours = (from, to, row) =>
  Array.from({ length: to - from + 1 }, (_, index) => [from + index, ...row(from + index)]);
const steady = (hour) => [hour * 100_000, hour];
const answer = ({ questions: [question] }, choice) => ({
  decisions: [{ ...question, choice, takenBack: 0 }],
});

describe("backlogs", () => {
  const stalled = [...hours(1, 48, steady), ...hours(49, 95, () => steady(48))];

  test.each([1, 2, 5])("one that lands in %i readings was earned over the whole stall", (parts) => {
    const landing = hours(96, 95 + parts, (hour) =>
      steady(48 + Math.round(((47 + parts) * (hour - 95)) / parts)),
    );
    const { months, asked } = play([...stalled, ...landing, ...hours(96 + parts, 120, steady)]);
    expect([months, asked]).toEqual([[7_200_000, 4_800_000], ["backlog"]]);
  });

  test.each([
    [
      "an outage, and a reply that is newer but stale",
      [
        [120, ...steady(50)],
        [121, ...steady(121)],
      ],
    ],
    [
      "an outage that ends in a stall",
      [...hours(100, 120, () => steady(60)), [121, ...steady(121)]],
    ],
    [
      "two stalls in a row",
      [
        ...hours(49, 89, () => steady(48)),
        ...hours(90, 120, () => steady(66)),
        [121, ...steady(121)],
      ],
    ],
  ])("after %s, each month has its own points", (_, rows) => {
    expect(play([...hours(1, 48, steady), ...rows]).months).toEqual([7_200_000, 4_900_000]);
  });

  test("one that few polls saw standing still is asked about too", () => {
    const rows = [
      [48, ...steady(48)],
      [60, ...steady(48)],
      [72, ...steady(48)],
      [96, ...steady(96)],
    ];
    expect(play(rows)).toMatchObject({ months: [7_200_000, 2_400_000], asked: ["backlog"] });
  });

  test.each([
    ["come an hour later", [...stalled, [96, 9_600_000, 48], [97, ...steady(97)]]],
    [
      "never stood still",
      [
        ...hours(1, 48, steady),
        ...hours(49, 95, (hour) => [4_800_000, hour]),
        ...hours(96, 97, steady),
      ],
    ],
  ])("one whose WUs %s is one all the same", (_, rows) => {
    expect(play(rows)).toMatchObject({ months: [7_200_000, 2_500_000], asked: ["backlog"] });
  });

  test("a card above its PPD that resumes during an outage has none", () => {
    const rows = [
      ...hours(1, 24, steady),
      ...hours(25, 240, () => steady(24)),
      [312, ...steady(24 + 90)],
    ];
    expect(play(rows)).toMatchObject({ months: [2_400_000, 9_000_000], asked: [] });
  });

  test("one whose WUs cannot be read is one all the same", () => {
    expect(play([...stalled, [96, 9_600_000, null]]).months).toEqual([7_200_000, 2_400_000]);
  });

  test("a fortnight's, in two parts, is not held", () => {
    const rows = [
      ...hours(1, 48, steady),
      ...hours(49, 383, () => steady(48)),
      [384, ...steady(216)],
      [385, ...steady(385)],
    ];
    expect(play(rows)).toMatchObject({ months: [7_200_000, 31_300_000], asked: ["backlog"] });
  });

  test.each([
    ["one long WU", [[96, 9_600_000, 49]], 4_800_000],
    [
      "a long WU and a short one",
      [
        [96, 9_600_000, 49],
        [97, 9_600_000, 49],
        [98, 9_800_000, 50],
      ],
      5_000_000,
    ],
    ["folding again after a pause", hours(96, 120, (hour) => steady(hour - 47)), 2_500_000],
    [
      "folding again at three times the PPD",
      hours(96, 120, (hour) => steady(48 + 3 * (hour - 95))),
      7_500_000,
    ],
  ])("%s is none", (_, rows, april) => {
    expect(play([...stalled, ...rows])).toMatchObject({ months: [4_800_000, april], asked: [] });
  });

  test("a delay under 12 hours counts when it appears", () => {
    expect(
      play([...hours(1, 66, steady), ...hours(67, 76, () => steady(66)), [77, ...steady(77)]])
        .months,
    ).toEqual([6_600_000, 1_100_000]);
  });
});

describe("spikes", () => {
  const spiked = (size) => (hour) => [hour * 100_000 + size, hour];

  test.each([
    ["for one reading", [[70, ...spiked(7e10)(70)]]],
    ["for days", hours(70, 130, spiked(7e10))],
    [
      "twice",
      [
        [70, ...spiked(7e10)(70)],
        [71, ...steady(71)],
        [72, ...spiked(7e10)(72)],
      ],
    ],
    ["too small to hold", [[70, ...spiked(5e6)(70)]]],
    ["too small to hold, for hours", hours(66, 76, spiked(9e6))],
  ])("one %s never happened", (_, rows) => {
    const { months, asked } = play([
      ...hours(1, rows[0][0] - 1, steady),
      ...rows,
      ...hours(rows.at(-1)[0] + 1, 140, steady),
    ]);
    expect([months, asked]).toEqual([[7_200_000, 6_800_000], []]);
  });

  test("one that is believable after a week's pause goes once the old total has stood for a day", () => {
    const idle = () => [0, 0];
    expect(play([...hours(1, 170, idle), [171, 8e7, 1], ...hours(172, 200, idle)])).toMatchObject({
      months: [0, 0],
      asked: [],
    });
  });

  test("discarding the whole name's total, which rises faster, ends the same as not deciding", () => {
    const rows = [...hours(1, 59, steady), ...hours(60, 69, (hour) => [7e10 + hour * 1e6, hour])];
    const outcome = play([...rows, ...hours(70, 100, steady)], answer(play(rows), "discard"));
    expect([outcome.months, outcome.asked]).toEqual([[7_200_000, 2_800_000], []]);
  });

  test("a discarded one may come and go, and the rises around it count", () => {
    const rows = [...hours(1, 9, steady), ...hours(10, 20, spiked(7e10))];
    const later = [[21, ...steady(21)], ...hours(22, 23, spiked(7e10)), ...hours(24, 30, steady)];
    const outcome = play([...rows, ...later], answer(play(rows), "discard"));
    expect([outcome.months[0], outcome.asked]).toEqual([3_000_000, []]);
  });

  test("an accepted gain that is removed is a drop", () => {
    const rows = [[1, 9e8, 1]];
    expect(play([...rows, ...hours(2, 9, steady)], answer(play(rows), "accept"))).toMatchObject({
      months: [9e8, 0],
      asked: ["drop"],
    });
  });
});

describe("drops", () => {
  const less = (amount) => (hour) => [hour * 100_000 - amount, hour];

  test.each([
    [
      "zeros",
      [
        [-LIFETIME, -100],
        [-LIFETIME, -100],
      ],
    ],
    ["a stray low reply", [less(5e8)(27), [5 - LIFETIME, 1]]],
    ["a spike", [[7e10, 27], less(5e8)(28)]],
    ["one reply of the old total", [steady(24), less(5e8)(28)]],
  ])("count from their first low reading, %s in between or not", (_, odd) => {
    const rows = [
      ...hours(1, 24, steady),
      ...hours(25, 26, less(5e8)),
      ...odd.map((row, index) => [27 + index, ...row]),
      ...hours(29, 40, less(5e8)),
    ];
    expect(play(rows, answer(play(rows), "reanchor")).months[0]).toBe(3_900_000);
  });

  test.each([5e8, 2e6])("%i points that return do not count twice", (amount) => {
    const rows = [...hours(1, 24, steady), ...hours(25, 30, less(amount))];
    const outcome = play([...rows, ...hours(31, 40, steady)], answer(play(rows), "reanchor"));
    expect(Math.abs(outcome.months[0] - 4_000_000)).toBeLessThanOrEqual(100_000);
  });

  test.each([
    ["in a good hour", (hour) => [hour * 100_000 + 150_000, hour], 31, 150_000],
    ["during an outage", steady, 79, 0],
    ["in two halves", (hour) => (hour < 35 ? less(4e6)(hour) : steady(hour)), 31, 0],
  ])(
    "a day's points or more that return %s are asked about, and do not count",
    (_, row, from, more) => {
      const rows = [...hours(1, 24, steady), ...hours(25, 30, less(8e6))];
      const { months, asked } = play(
        [...rows, ...hours(from, 90, row)],
        answer(play(rows), "reanchor"),
      );
      expect([
        Math.abs(months[0] + months[1] - 9_000_000 - more) <= 100_000,
        new Set(asked),
      ]).toEqual([true, new Set(["return"])]);
    },
  );

  test("of two in a row the first is asked about first, and a stray last reply is no anchor", () => {
    const rows = [
      ...hours(1, 24, steady),
      ...hours(25, 48, less(5e8)),
      ...hours(49, 70, less(7e8)),
      [71, 1234 - LIFETIME, 1],
    ];
    const first = answer(play(rows), "reanchor").decisions;
    const second = answer(play(rows, { decisions: first }), "reanchor").decisions;
    expect(play(rows, { decisions: [...first, ...second] }).months[0]).toBe(6_800_000);
  });

  test("a small one that the total outgrows is still asked about", () => {
    const rows = [...hours(1, 24, steady), ...hours(25, 60, less(1e6))];
    expect(play(rows)).toMatchObject({
      months: [5_000_000, 0],
      questions: [{ kind: "drop", healed: true }],
    });
    expect(play(rows, answer(play(rows), "reanchor")).months[0]).toBe(5_900_000);
  });

  test("a WU count that drops holds up no points", () => {
    const rows = [...hours(1, 5, steady), ...hours(6, 10, (hour) => [hour * 100_000, hour - 50])];
    expect(play(rows)).toMatchObject({
      months: [1_000_000, 0],
      units: 5,
      questions: [{ kind: "drop", figure: "units" }],
    });
    expect(play(rows, answer(play(rows), "reanchor")).units).toBe(9);
  });
});

describe("surges", () => {
  test("five times the PPD within a day is flagged, but not in one WU, nor after an outage", () => {
    const ppd = 100_000;
    expect(
      play(
        hours(1, 5, (hour) => [hour * 110_000, hour]),
        { ppd },
      ).asked,
    ).toEqual(["surge"]);
    expect(
      play(
        hours(1, 4, (hour) => [hour * 110_000, hour]),
        { ppd },
      ).asked,
    ).toEqual([]);
    expect(play([[1, 900_000, 1]], { ppd }).asked).toEqual([]);
    expect(
      play(
        [
          [240, 1_000_000, 10],
          [241, 1_100_000, 11],
        ],
        { ppd },
      ).asked,
    ).toEqual([]);
  });

  test("a fast rig that runs one hour in thirteen is no backlog", () => {
    const rows = hours(1, 30, (hour) => [
      Math.floor(hour / 13) * 833_000,
      Math.floor(hour / 13) * 2,
    ]);
    expect(play(rows, { ppd: 100_000 }).asked).toEqual(["surge"]);
  });

  test("after a long pause it passes for a backlog for a few hours only", () => {
    const rows = [
      ...hours(1, 400, () => [0, 0]),
      ...hours(401, 405, (hour) => [(hour - 400) * 833_000, hour - 400]),
    ];
    expect(play(rows, { ppd: 100_000 }).asked).toEqual(["surge"]);
  });
});

test("in whatever batches the readings come, they add up to one replay from scratch, and no point is lost", () => {
  const step = fc.record({
    wait: fc.constantFrom(0.1, 1, 1, 1, 1, 1, 2, 5, 13, 30),
    earn: fc.constantFrom(0, 0, 0, 1, 1, 1, 1, 3, 20, 60),
    shown: fc.constantFrom(
      ...Array(10).fill("true"),
      "zero",
      "stale",
      "spike",
      "small spike",
      "no WUs",
      "WU spike",
      "remove",
      "restore",
      "inflate",
    ),
    endsBatch: fc.boolean(),
    choice: fc.nat(5),
  });
  const property = fc.property(fc.array(step, { minLength: 30, maxLength: 120 }), (steps) => {
    let [at, hoursEarned, offset] = [START, 0, 0];
    const readings = [];
    for (const { wait, earn, shown } of steps) {
      offset = { remove: offset - 3e6, restore: 0, inflate: offset + 9e7 }[shown] ?? offset;
      const [points, units] = [
        LIFETIME + offset + (hoursEarned += earn) * 100_000,
        100 + hoursEarned,
      ];
      const reply = {
        zero: { points: 0, units: 0 },
        stale: readings.at(-2),
        spike: { points: points + 7e10 },
        "small spike": { points: points + 4e6 },
        "no WUs": { units: null },
        "WU spike": { units: units + 50_000 },
      }[shown];
      readings.push({ points, units, ...reply, at: (at += wait * HOUR) });
    }
    const decisions = [];
    for (const { choice } of steps.slice(0, 8)) {
      const open = replay({ checkpoint: origin(), readings, decisions, timeline }).questions.filter(
        (question) => !decisions.some((made) => questionKey(made) === questionKey(question)),
      );
      const question = open[choice % open.length];
      if (question)
        decisions.push({ ...question, choice: CHOICES[question.kind][choice % 2], takenBack: 0 });
    }

    let [checkpoint, ledger, asked, last] = [origin(), [], new Map(), undefined];
    for (const [index, { endsBatch }] of steps.entries()) {
      if (!endsBatch && index < steps.length - 1) continue;
      const after = checkpoint.at;
      last = replay({
        checkpoint,
        readings: readings.slice(0, index + 1).filter((reading) => reading.at > after),
        decisions,
        timeline,
      });
      ledger = [
        ...ledger,
        ...difference(
          last.lines,
          ledger.filter(({ readingAt }) => readingAt > after),
        ),
      ];
      asked = new Map([
        ...[...asked].filter(([, question]) => question.at <= after),
        ...last.questions.map((question) => [questionKey(question), question]),
      ]);
      checkpoint = JSON.parse(JSON.stringify(last.checkpoint));
    }

    const whole = replay({ checkpoint: origin(), readings, decisions, timeline });
    expect(difference(whole.lines, ledger)).toEqual([]);
    expect([...asked.keys()].sort()).toEqual(whole.questions.map(questionKey).sort());
    expect(marksOf(last)).toEqual(marksOf(whole));
    expect([sum(ledger, "points"), sum(ledger, "units")]).toEqual([
      whole.latest.points.mark - LIFETIME,
      whole.latest.units.mark - 100,
    ]);
    expect(
      whole.lines.every(({ stintId, points, units }) => !stintId || (points >= 0 && units >= 0)),
    ).toBe(true);
  });
  fc.assert(property, { seed: 12, numRuns: Number(process.env.PROPERTY_RUNS ?? 500) });
});

test("an ordinary hour replays no more than its last few readings", () => {
  const rows = hours(1, 500, steady);
  expect(play(rows).checkpoint.at).toBeGreaterThanOrEqual(START + 497 * HOUR);
});
