import fc from "fast-check";
import { expect, test } from "vitest";
import { updateParticipant } from "@/lib/league/participants/edit";
import { answerQuestion } from "@/lib/review/questions/decide";
import { loadSheet } from "@/lib/standings/load-sheet";
import { ADMIN, League } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

/** A number is an hour's change of the total, and a word is what the organiser does. Returns each team's points. */
async function play(league, script) {
  const ann = await league.join();
  let decided;
  const acts = {
    "take-back": async () => (decided = await league.decide("drop", "take-back")),
    reanchor: () => league.decide("drop", "reanchor"),
    discard: () => league.decide("hold", "discard"),
    undo: () => decided && answerQuestion(league.app, ADMIN, decided, "undo"),
    subtract: () => league.adjust(ann, { points: -400_000 }),
    add: () => league.adjust(ann, { points: 400_000 }),
    pause: () => league.advance(24 * 60),
    move: async () =>
      updateParticipant(league.app, ADMIN, ann.id, { teamId: (await league.team()).id }),
    async "if-asked"() {
      decided = undefined;
      if ((await league.questions("drop")).length > 0) await acts["take-back"]();
    },
  };
  for (const step of script) {
    league.advance(step in acts ? 1 : 59);
    await (step in acts ? acts[step]() : league.earnAndPoll(ann, step, Number(step > 0)));
  }
  const { members } = await loadSheet(league.app.db, "2031-03");
  return members.toSorted((a, b) => a.teamId - b.teamId).map(({ balance }) => balance.points);
}

const REMOVED = [400_000, 1000, -400_000, 20];
const hours = (count, points) => Array(count).fill(points);

test.each([
  ["it is undone and done again", [...REMOVED, "take-back", "undo", "take-back"], [1020]],
  ["a subtraction by hand was added back", [...REMOVED, "subtract", "add", "take-back"], [1020]],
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
])("taking back removed points leaves what was earned, where %s", async (_, script, earned) => {
  expect(await play(await newLeague(), script)).toEqual(earned);
});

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
