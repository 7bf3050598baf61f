import fc from "fast-check";
import { expect, test } from "vitest";
import { createCalendar } from "@/lib/scoring/calendar";
import { DEFAULT_SCALE, rankByPlacings } from "@/lib/scoring/championship";
import { applyAdjustments } from "@/lib/scoring/happenings/deductions";
import { followCareer } from "@/lib/scoring/happenings/feats";
import { pickHeadlines } from "@/lib/scoring/happenings/happening";
import { newLeads, tellLeads } from "@/lib/scoring/happenings/leads";
import { findOvertakes } from "@/lib/scoring/happenings/overtakes";

const [HOUR, DAY] = [3_600_000, 86_400_000];
const calendar = createCalendar(3);
const MARCH = calendar("2031-03");
const pollAt = (hour) => MARCH.opensAt.getTime() + hour * HOUR + 55 * 60_000;
const board = (...scores) =>
  new Map([["", scores.map((score, index) => ({ id: index + 1, teamId: index + 1, score }))]]);

/** Leaders by the hour since the opening. Gives what is told, as [hour, leader, former]. */
function told(leaders, hour) {
  const leads = leaders.map(([at, id]) => ({ board: "", at: pollAt(at), id, teamId: id }));
  return tellLeads(leads, MARCH, pollAt(hour))
    .findings.map(({ at, teamId, otherTeamId }) => [(at - pollAt(0)) / HOUR, teamId, otherTeamId])
    .sort((a, b) => a[0] - b[0]);
}

test("two teams that swap every hour make one item, and another when one of them holds on", () => {
  const swaps = Array.from({ length: 200 }, (_, hour) => [50 + hour, 2 - (hour % 2)]);
  expect(told([[0, 1], ...swaps], 260)).toEqual([[50, 2, 1]]);
  expect(told([[0, 1], ...swaps], 261)).toEqual([
    [50, 2, 1],
    [249, 1, 2],
  ]);
});

test("a month's first hours are not news, and its last are", () => {
  const last = 29 * 24 - 1;
  const leaders = [
    [0, 1],
    [3, 2],
    [23, 3],
    [last - 1, 1],
    [last, 2],
  ];
  expect(told(leaders, last + 1)).toEqual([
    [last - 1, 1, 3],
    [last, 2, 1],
  ]);
});

test("drawing level takes no lead", () => {
  const leads = newLeads([], board(5, 3), 0);
  expect([newLeads(leads, board(5, 5), 1), newLeads(leads, board(6, 5), 2)]).toEqual([[], []]);
  expect(newLeads(leads, board(5, 6), 3)).toMatchObject([{ id: 2 }]);
});

test("an overtake needs two days behind", () => {
  const [behind, ahead] = [board(9, 5, 4), board(9, 5, 6)];
  expect(findOvertakes([behind, behind], ahead, 0)).toMatchObject([
    { teamId: 3, otherTeamId: 2, figure: 2 },
  ]);
  expect(findOvertakes([ahead, behind], ahead, 0)).toEqual([]);
  expect(findOvertakes([behind, behind], board(9, 5, 5), 0)).toEqual([]);
});

test("of 3,000 records in a day, the three greatest make the league's list", () => {
  const all = Array.from({ length: 3000 }, (_, id) => ({
    key: `${id}`,
    kind: "best",
    at: 0,
    weight: id,
  }));
  const headlines = pickHeadlines(all).filter(({ headline }) => headline);
  expect(headlines.map(({ key }) => key)).toEqual(["2999", "2998", "2997"]);
});

test("a streak crosses the days between months, but no idle day", () => {
  const play = (before, window, from, to) => {
    const days = Array.from({ length: to - from + 1 }, (_, index) => ({
      day: Date.parse(`${window.month}-01`) + (from + index - 1) * DAY,
      ...{ teamId: 1, earned: 10, monthSoFar: 10, isExact: true },
    }));
    return followCareer(1, before, days, window, window.endsAt.getTime());
  };
  const streakDays = (marchEnd, aprilStart) =>
    play(
      play(undefined, MARCH, 28, marchEnd).career,
      calendar("2031-04"),
      aprilStart,
      11,
    ).feats.map(({ at }) => new Date(at).getUTCDate());
  expect([streakDays(31, 3), streakDays(30, 3), streakDays(31, 4)]).toEqual([[5], [9], [10]]);
});

test.each([
  ["a stall of two days", [40, 0, 200, 80, 90], [90]],
  ["a stall over midnight", [40, 120, 80], []],
  ["a day that more than makes up for one", [40, 160], [160]],
  ["a day after an ordinary low one", [70, 90], [90]],
])("points that only come late make no best: %s", (_, last, bests) => {
  const days = [...Array(7).fill(80), ...last].map((earned, index) => ({
    day: MARCH.opensAt.getTime() + index * DAY,
    ...{ teamId: 1, earned, monthSoFar: 0, isExact: true },
  }));
  const { feats } = followCareer(1, undefined, days, MARCH, MARCH.endsAt.getTime());
  expect(feats.filter(({ kind }) => kind === "best").map(({ figure }) => figure)).toEqual(bests);
});

const hours = (days) =>
  days.flatMap((amounts, day) =>
    amounts.map((amount, hour) => ({ at: day * DAY + hour * HOUR, amount })),
  );
const later = (...amounts) => amounts.map((amount) => ({ at: 40 * DAY, amount }));

test.each([
  [
    "a false jump within an hour",
    [
      [10, 10],
      [10, 510],
      [10, 10],
    ],
    [-500],
    [
      [10, 10],
      [10, 10],
      [10, 10],
    ],
  ],
  [
    "a day with a second card",
    [
      [30, 0],
      [30, 31],
      [0, 30],
    ],
    [-31],
    [
      [30, 0],
      [30, 0],
      [0, 30],
    ],
  ],
  [
    "two such days",
    [
      [10, 10],
      [20, 20],
      [20, 20],
    ],
    [-15, -25],
    [
      [10, 10],
      [10, 10],
      [10, 10],
    ],
  ],
  ["nothing, once it is given back", [[10], [50]], [-40, 40], [[10], [50]]],
  ["a mistaken addition", [[10], [50]], [40, -30, -10], [[10], [50]]],
])("a deduction takes back %s", (_, gains, adjustments, truth) => {
  expect(applyAdjustments(hours(gains), later(...adjustments))).toEqual({
    earned: hours(truth).filter(({ amount }) => amount),
    granted: [],
  });
});

test("adjustments move points about, and neither make nor lose one", () => {
  const sum = (rows) => rows.reduce((total, { amount }) => total + amount, 0);
  const days = fc.array(fc.array(fc.nat(50), { maxLength: 4 }), { maxLength: 5 });
  const changes = fc.array(fc.integer({ min: -200, max: 200 }), { maxLength: 4 });
  fc.assert(
    fc.property(days, changes, (gains, amounts) => {
      const { earned, granted } = applyAdjustments(hours(gains), later(...amounts));
      expect(sum(earned) + sum(granted)).toBe(sum(hours(gains)) + sum(later(...amounts)));
      expect(earned.filter(({ amount }) => amount <= 0)).toEqual([]);
    }),
    { seed: 15, numRuns: 500 },
  );
});

test("a championship's ties go by first places, then second, and so on", () => {
  const ranks = { a: [2, 2, 7], b: [1, 3, 9], c: [9, 3, 1], d: [10, 12], e: [10, 11], f: [10] };
  const placings = Object.entries(ranks).flatMap(([id, own]) =>
    own.map((rank, round) => ({ id, rank, round })),
  );
  const table = rankByPlacings(
    [...placings, { id: "g", rank: 1, round: 3, pending: true }],
    DEFAULT_SCALE,
  );
  expect(table.map(({ rank, id, points }) => `${rank} ${id} ${points}`)).toEqual([
    "1 b 42",
    "1 c 42",
    "3 a 42",
    "4 e 1",
    "5 d 1",
    "6 f 1",
    "7 g 0",
  ]);
});
