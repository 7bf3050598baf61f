import fc from "fast-check";
import { expect, test } from "vitest";
import { updateParticipant } from "@/lib/league/participants/edit";
import { answerQuestion } from "@/lib/review/questions/decide";
import { resetStandings } from "@/lib/review/reset";
import { loadSheet } from "@/lib/standings/load-sheet";
import { ADMIN, League } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

/** A number is an hour's change of the total, and anything else what the organiser does. Returns each team's points. */
async function play(league, script) {
  const ann = await league.join();
  let decided;
  const acts = {
    "take-back": async () => (decided = await league.decide("drop", "take-back")),
    reanchor: () => league.decide("drop", "reanchor"),
    discard: () => league.decide("hold", "discard"),
    undo: () => decided && answerQuestion(league.app, ADMIN, decided, "undo"),
    reset: () => resetStandings(league.app, ADMIN),
    pause: () => league.advance(24 * 60),
    move: async () =>
      updateParticipant(league.app, ADMIN, ann.id, { teamId: (await league.team()).id }),
    async "if-asked"() {
      decided = undefined;
      if ((await league.questions("drop")).length > 0) await acts["take-back"]();
    },
  };
  for (const step of script) {
    const isHour = typeof step === "number";
    league.advance(isHour ? 59 : 1);
    if (isHour) await league.earnAndPoll(ann, step, Number(step > 0));
    else await (step.points ? league.adjust(ann, step) : acts[step]());
  }
  const { members } = await loadSheet(league.app.db, "2031-03");
  return members.toSorted((a, b) => a.teamId - b.teamId).map(({ balance }) => balance.points);
}

const REMOVED = [400_000, 1000, -400_000, 20];
const byHand = (points) => ({ points });
const LONG_WU = [0, 0, 0, 0, 0, 250_000];
const hours = (count, points) => Array(count).fill(points);

test.each([
  ["it is undone and done again", [...REMOVED, "take-back", "undo", "take-back"], [1020]],
  [
    "a subtraction by hand was added back",
    [...REMOVED, byHand(-400_000), byHand(400_000), "take-back"],
    [1020],
  ],
  [
    "they come back and go again",
    [...REMOVED, "take-back", 410_000, 1000, -400_000, 20, "take-back"],
    [12_040],
  ],
  [
    "the organiser let earlier ones stand",
    [...REMOVED, "reanchor", "move", 700_000, 1000, -300_000, 20, "take-back"],
    [401_020, 401_020],
  ],
  [
    "a discarded jump goes with them",
    [400_000, 90e6, "discard", 0, -90_400_000, 40_000, "take-back", ...hours(12, 40_000)],
    [520_000],
  ],
  [
    "they came in steps, after a discarded jump that stays",
    [90e6, "discard", 1000, 400_000, 400_000, 1000, -800_000, 20, "take-back"],
    [2020],
  ],
  [
    "they came in steps, after a larger honest gain in another team",
    [1e6, 1000, "move", 400_000, 400_000, 1000, -800_000, 20, "take-back"],
    [1_001_000, 1020],
  ],
  [
    "a day's honest work is nearer their size",
    [1000, "pause", 410_000, "move", 480_000, 1000, -400_000, 20, "take-back"],
    [411_000, 81_020],
  ],
  [
    "hours of honest work add up to them",
    [1000, 440_000, "move", ...hours(10, 40_000), -400_000, 20, "take-back"],
    [41_000, 400_020],
  ],
  [
    "they were subtracted by hand, beside a bonus",
    [1000, 400_000, 1000, byHand(-400_000), byHand(100_000), -400_000, 20, "take-back"],
    [102_020],
  ],
  [
    "they came with real work, and were subtracted by hand",
    [
      ...hours(4, 40_000),
      byHand(100_000),
      440_000,
      40_000,
      byHand(-400_000),
      -400_000,
      40_000,
      "take-back",
    ],
    [380_000],
  ],
  [
    "they came in steps, and were subtracted by hand",
    [40_000, 440_000, 440_000, 40_000, byHand(-800_000), -800_000, 40_000, "take-back"],
    [200_000],
  ],
  [
    "one WU goes, after a discarded jump",
    [1000, 90e6, "discard", ...LONG_WU, 1000, -250_000, 20, "take-back"],
    [2020],
  ],
  [
    "a few WUs go, after a discarded jump",
    [1000, 90e6, "discard", ...hours(4, 40_000), -100_000, 20, "take-back"],
    [61_020],
  ],
  [
    "one WU goes, after a jump that a reset cancelled",
    [1000, 600_000, 1000, 0, "reset", ...LONG_WU, ...LONG_WU, 1000, -250_000, 20, "take-back"],
    [251_020],
  ],
  [
    "one WU goes that was subtracted by hand",
    [1000, 600_000, 1000, ...LONG_WU, 1000, byHand(-250_000), -250_000, 20, "take-back"],
    [603_020],
  ],
  [
    "an earlier drop came back",
    [1000, ...REMOVED, "reanchor", 400_000, 1000, 300_000, 1000, -700_000, 20, "take-back"],
    [4040],
  ],
  [
    "a far larger fall came back",
    [
      40_000,
      440_000,
      40_000,
      -50e6,
      40_000,
      "reanchor",
      50_040_000,
      40_000,
      -400_000,
      40_000,
      "take-back",
    ],
    [280_000],
  ],
  [
    "they go in two parts",
    [1000, 600_000, 1000, -250_000, 20, "take-back", 1000, -350_000, 20, "take-back"],
    [3040],
  ],
])("taking back removed points leaves what was earned, where %s", async (_, script, earned) => {
  expect(await play(await newLeague(), script)).toEqual(earned);
});

test.each([false, true])(
  "a month's last gain that is read after its end goes once (subtracted by hand: %s)",
  async (wasSubtracted) => {
    const league = await newLeague({ env: { COMPETITION_START_DAY: "1" } });
    const ann = await league.join();
    league.earn(ann, 1000);
    await league.tickAt("2031-03-31T22:55:00Z");
    league.earn(ann, 400_000);
    await league.tickAt("2031-04-01T00:00:05Z");
    await league.earnAndPoll(ann, 500_000);
    const points = async (month) => (await league.member(ann, month)).balance.points;
    expect(await points("2031-03")).toBe(401_000);
    if (wasSubtracted) await league.adjust(ann, { month: "2031-03", points: -400_000 });
    for (const step of [-400_000, 20]) await league.earnAndPoll(ann, step, 0);
    await league.decide("drop", "take-back");
    expect([await points("2031-03"), await points("2031-04")]).toEqual([1000, 500_020]);
  },
);

const incident = fc.record({
  wrong: fc.array(
    fc.integer({ min: 3, max: 40 }).map((size) => size * 100_000),
    { minLength: 1, maxLength: 3 },
  ),
  hoursThere: fc.nat(5),
  hoursToAnswer: fc.integer({ min: 1, max: 4 }),
  hesitates: fc.boolean(),
});

test("whenever wrong points come, go and are taken back, a steady folder keeps the rest", async () => {
  const HOURLY = 40_000;
  const property = fc.asyncProperty(
    fc.array(incident, { minLength: 1, maxLength: 3 }),
    async (incidents) => {
      const script = incidents.flatMap(({ wrong, hoursThere, hoursToAnswer, hesitates }) => [
        HOURLY,
        ...wrong.map((points) => points + HOURLY),
        ...hours(hoursThere, HOURLY),
        -wrong.reduce((sum, points) => sum + points),
        ...hours(hoursToAnswer, HOURLY),
        "if-asked",
        ...(hesitates ? ["undo", "if-asked"] : []),
        ...hours(3, HOURLY),
      ]);
      const earned = script.reduce((sum, step) => sum + (Number(step) || 0), 0);
      const league = await League.create();
      try {
        expect(await play(league, script)).toEqual([earned]);
      } finally {
        await league.close();
      }
    },
  );
  await fc.assert(property, {
    seed: 2031,
    numRuns: Number(process.env.PROPERTY_RUNS ?? 4),
    endOnFailure: true,
  });
});
