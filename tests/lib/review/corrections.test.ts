import { describe, expect, test } from "vitest";
import { updateHardware } from "@/lib/league/hardware/edit";
import { updateParticipant } from "@/lib/league/participants/edit";
import { retireParticipant } from "@/lib/league/participants/retire";
import { swapParticipants } from "@/lib/league/participants/swap";
import { answerQuestion } from "@/lib/review/questions/decide";
import { resetStandings } from "@/lib/review/reset";
import { previewUndo } from "@/lib/review/transfers/plan";
import { undoTransfer } from "@/lib/review/transfers/undo";
import { verifyLedger } from "@/lib/review/verify";
import { ZERO_SCORE } from "@/lib/scoring/score";
import { explainScore } from "@/lib/standings/history/explain";
import { loadStatus } from "@/lib/standings/status";
import { utc } from "@/tests/support/folding";
import { ADMIN } from "@/tests/support/league";
import { formOf } from "@/tests/support/scoreboard";
import { newLeague } from "@/tests/support/vitest";

const byTeam = async (league, month) =>
  Object.fromEntries(
    (await league.standings(month)).teams.map(({ name, score }) => [name, score.multiplied]),
  );

async function redAndBlue(options) {
  const league = await newLeague(options);
  const [red, blue] = [await league.team("Red"), await league.team("Blue")];
  const ann = await league.join({ name: "Ann", team: red, captain: true });
  const move = (person, team) =>
    updateParticipant(league.app, ADMIN, person.id, { teamId: team.id });
  const undo = async (person, input) =>
    undoTransfer(league.app, ADMIN, (await previewUndo(league.app, person.id)).transfer.id, input);
  return { league, app: league.app, red, blue, ann, move, undo };
}

describe("adjustments", () => {
  test("the organiser picks which team's score to correct, even after a retirement", async () => {
    const { league, app, ann, blue, move } = await redAndBlue();
    league.earn(ann, 500_000);
    await move(ann, blue);
    league.earn(ann, 600_000);
    await retireParticipant(app, ADMIN, ann.id);
    const subtraction = { mode: "subtract", points: 500_000 };
    await expect(league.adjust(ann, { ...subtraction, membershipId: "" })).rejects.toThrow(
      "several teams",
    );
    await expect(league.adjust(ann, { ...subtraction, membershipId: 99 })).rejects.toThrow(
      "not in that team",
    );
    await league.adjust(ann, { ...subtraction, membershipId: ann.membershipId });
    expect(await byTeam(league)).toEqual({ Red: 0, Blue: 600_000 });
  });

  test.each([
    [{ mode: "set", points: 0 }, 0, 0],
    [{ mode: "set", multiplied: 0 }, 0, 0],
    [{ mode: "subtract", points: 1500 }, 0, 0],
    [{ mode: "set", points: 750 }, 750, 5500],
    [{ mode: "add", points: 100 }, 1600, 11_200],
  ])("after a change from ×10 to ×2, %j leaves %i and %i", async (figures, points, multiplied) => {
    const league = await newLeague();
    const ann = await league.join({ multiplier: 10 });
    league.earn(ann, 1000);
    await updateHardware(league.app, ADMIN, ann.hardware.id, { ...ann.hardware, multiplier: 2 });
    await league.earnAndPoll(ann, 500);
    await league.adjust(ann, figures);
    expect(await league.score(ann)).toMatchObject({ points, multiplied });
  });

  test.each([900_000_000, 899_999_999])(
    "pace and projection ignore a gain of which %i was subtracted",
    async (points) => {
      const league = await newLeague({ now: utc("2031-03-10") });
      const ann = await league.join({ multiplier: 6 });
      league.setTime("2031-03-11T00:00Z");
      await league.earnAndPoll(ann, 1_000_000);
      await league.earnAndPoll(ann, 900_000_000);
      await league.decide("hold", "accept");
      league.setTime("2031-03-12T00:00Z");
      await league.adjust(ann, { mode: "subtract", points });
      await league.poll();
      const form = await formOf(league, ann.team);
      expect([form.lastHour, form.today, form.projection.expected / 66_000_000]).toEqual([
        0,
        0,
        expect.closeTo(1, 4),
      ]);
    },
  );
});

describe("taking back 400,000 that Folding@home has removed", () => {
  async function removed(before) {
    const context = await redAndBlue();
    const { league, ann } = context;
    for (const points of [400_000, 1000]) await league.earnAndPoll(ann, points);
    await before(context);
    for (const points of [-400_000, 20]) await league.earnAndPoll(ann, points, 0);
    return { ...context, id: await league.decide("drop", "take-back") };
  }

  test.each([
    [
      "they were subtracted by hand",
      ({ league, ann }) => league.adjust(ann, { points: -400_000 }),
      { Red: 1020, Blue: 0 },
    ],
    [
      "a reset cancelled them",
      ({ league, app, ann }) =>
        resetStandings(app, ADMIN).then(() => league.earnAndPoll(ann, 300_000)),
      { Red: 300_020, Blue: 0 },
    ],
    [
      "she has moved and earned more",
      ({ league, ann, blue, move }) => move(ann, blue).then(() => league.earnAndPoll(ann, 450_000)),
      { Red: 1000, Blue: 450_020 },
    ],
  ])("takes only those, where %s", async (_, before, scores) => {
    expect(await byTeam((await removed(before)).league)).toEqual(scores);
  });

  test("is undone in the team that has the points by then", async () => {
    const { league, app, ann, blue, move, undo } = await redAndBlue();
    await move(ann, blue);
    for (const points of [400_000, 1000, -400_000, 20]) await league.earnAndPoll(ann, points);
    const id = await league.decide("drop", "take-back");
    await undo(ann);
    await answerQuestion(app, ADMIN, id, "undo");
    expect(await byTeam(league)).toEqual({ Red: 401_000, Blue: 0 });
  });

  test.each([
    ["rises from there", [400_000, -400_000, 10], [10, 10]],
    ["stays there", [4_000_000, -4_000_000, 0, 0, 0], [...Array(24).fill(0), 30]],
  ])("takes them once, though they prove a spike: the total %s", async (_, before, after) => {
    const { league, app, ann } = await redAndBlue();
    const hourly = async (steps) => {
      for (const points of steps) {
        league.advance(59);
        await league.earnAndPoll(ann, points, 0);
      }
    };
    await hourly([1000, ...before]);
    const id = await league.decide("drop", "take-back");
    await hourly(after);
    expect((await league.member(ann)).balance.points).toBe(1030);
    await answerQuestion(app, ADMIN, id, "undo");
    expect((await league.member(ann)).balance.points).toBe(1030);
  });

  test("must be undone before the same points are discarded as too many", async () => {
    const { league, app, ann } = await redAndBlue();
    for (const points of [2e6, 2e6, 2e6, 2e6, 10, 10, 10, 10, -8e6, 20]) {
      league.advance(points === 10 ? 8 * 60 : 60);
      await league.earnAndPoll(ann, points, points > 0 ? 2 : 0);
    }
    const id = await league.decide("drop", "take-back");
    await expect(league.decide("surge", "discard")).rejects.toThrow("Undo that first");
    await answerQuestion(app, ADMIN, id, "undo");
    await league.decide("surge", "discard");
    await league.decide("drop", "take-back");
    expect((await league.member(ann)).balance.points).toBe(60);
  });

  test("must be undone before the decision that let them count", async () => {
    const { league, app, ann } = await redAndBlue();
    await league.earnAndPoll(ann, 90_000_000);
    const id = await league.decide("hold", "accept");
    for (const points of [-90_000_000, 20]) await league.earnAndPoll(ann, points);
    await league.decide("drop", "take-back");
    await expect(answerQuestion(app, ADMIN, id, "undo")).rejects.toThrow("Undo that first");
  });
});

describe("a reset", () => {
  test.each([[{ status: 500 }], [{ totals: { points: 0, units: 0 } }]])(
    "while upstream gives %j lets no earlier point back in",
    async (fault) => {
      const league = await newLeague();
      const ann = await league.join({ multiplier: 1.5 });
      league.earn(ann, 900_001);
      league.upstream.fault = () => fault;
      await league.poll();
      await resetStandings(league.app, ADMIN);
      league.upstream.fault = () => undefined;
      await league.tickAt("2031-03-10T12:55:00Z");
      expect(await league.score(ann)).toEqual(ZERO_SCORE);
      await league.earnAndPoll(ann, 10);
      expect((await league.score(ann)).points).toBe(10);
    },
  );

  test("also cancels a gain from before it that is accepted afterwards, and shows as no loss", async () => {
    const league = await newLeague();
    const ann = await league.join();
    for (const points of [500, 90_000_000]) await league.earnAndPoll(ann, points);
    await resetStandings(league.app, ADMIN);
    await league.earnAndPoll(ann, 7);
    await league.decide("hold", "accept");
    expect((await league.score(ann)).points).toBe(7);
    expect(await formOf(league, ann.team)).toMatchObject({ lastHour: 7, lastDay: 7 });
  });

  test.each([
    ["in a running month", "2031-03-10T12:00:00Z"],
    ["before the month opens", "2031-03-01T12:00:00Z"],
  ])("%s keeps an earlier move from being undone", async (_, now) => {
    const { league, ann, blue, move, undo } = await redAndBlue({ now });
    await move(ann, blue);
    const [{ id }] = await league.rows("select max(id) as id from memberships");
    await league.adjust(ann, { points: 100, membershipId: id });
    league.advance(1);
    await resetStandings(league.app, ADMIN);
    await expect(undo(ann)).rejects.toThrow("restarted since");
  });
});

describe("undoing", () => {
  test("a move gives the old team all that was earned or adjusted since, and its captain back", async () => {
    const { league, app, ann, blue, move, undo } = await redAndBlue();
    league.earn(ann, 100);
    await move(ann, blue);
    league.earn(ann, 20);
    await updateHardware(app, ADMIN, ann.hardware.id, { ...ann.hardware, multiplier: 2 });
    await league.earnAndPoll(ann, 3);
    await league.adjust(ann, { points: 1000 });
    expect((await previewUndo(app, ann.id)).effects).toMatchObject([
      {
        teams: [
          { name: "Red", before: 100, after: 2126 },
          { name: "Blue", after: 0 },
        ],
      },
    ]);
    await undo(ann);
    await league.earnAndPoll(ann, 1);
    expect(await byTeam(league)).toEqual({ Red: 2128, Blue: 0 });
    expect((await league.standings()).teams).toMatchObject([
      { members: [{ captain: true }], retired: [] },
      { members: [], retired: [] },
    ]);
    expect(await explainScore(app.db, ann.id, (await loadStatus(app)).window)).toMatchObject([
      { total: { multiplied: 2128 } },
    ]);
    expect(await previewUndo(app, ann.id)).toBeUndefined();
  });

  test("a swap between full teams takes both back, after any later transfer has been undone", async () => {
    const { league, app, ann, blue, move, undo } = await redAndBlue();
    const bo = await league.join({ name: "Bo", team: blue, captain: true });
    await swapParticipants(app, ADMIN, ann.id, bo.id);
    league.earn(ann, 5);
    await league.earnAndPoll(bo, 70);
    await move(bo, await league.team("Green"));
    await league.earnAndPoll(bo, 900);
    await expect(undo(ann)).rejects.toThrow("Bo has been moved or retired again");
    await undo(bo);
    await undo(ann);
    expect(await byTeam(league)).toEqual({ Red: 5, Blue: 970, Green: 0 });
  });

  test("a retirement takes the same passkey and a free slot, and loses nothing", async () => {
    const { league, app, ann, red, undo } = await redAndBlue();
    league.earn(ann, 100);
    await retireParticipant(app, ADMIN, ann.id);
    league.earn(ann, 20);
    const bo = await league.join({ name: "Bo", team: red });
    expect((await previewUndo(app, ann.id)).obstacle).toContain("no free Wildcard slot: it has Bo");
    await retireParticipant(app, ADMIN, bo.id);
    await expect(undo(ann, { passkey: bo.passkey })).rejects.toThrow("not the passkey");
    await undo(ann, { passkey: ann.passkey });
    await league.poll();
    expect(await league.member(ann)).toMatchObject({ captain: true, score: { points: 120 } });
  });

  test("a retirement is refused if the passkey may have scored for someone else since", async () => {
    const { league, app, ann, blue, undo } = await redAndBlue();
    await retireParticipant(app, ADMIN, ann.id);
    await league.join({ team: blue, credentials: { foldingName: "Ann", passkey: ann.passkey } });
    await expect(undo(ann, ann)).rejects.toThrow("entered again since");
  });

  test("is over when the month is", async () => {
    const { league, app, ann, blue, move } = await redAndBlue({ now: utc("2031-03-31T12:00") });
    await move(ann, blue);
    const { transfer } = await previewUndo(app, ann.id);
    league.setTime("2031-04-01T00:00Z");
    await expect(undoTransfer(app, ADMIN, transfer.id)).rejects.toThrow("its month is over");
  });
});

describe("verify reports an entry planted", () => {
  test.each([
    [
      "in the wrong month",
      "1, '2031-03-31T13:00Z'",
      "1, '2031-04-01T05:00Z'",
      "stint 1 in 2031-04",
    ],
    [
      "in the wrong stint",
      "1, (select ended_at from stints where id = 1)",
      "2, (select ended_at from stints where id = 1)",
      "stint 2 in 2031-04",
    ],
  ])("%s, though every sum still holds", async (_, from, to, where) => {
    const { league, app, ann, blue, move } = await redAndBlue({
      now: utc("2031-03-31T12:00"),
      env: { COMPETITION_START_DAY: "1", ENABLE_MONTHLY_RESULT_STORAGE: "false" },
      verify: false,
    });
    await league.earnAndPoll(ann, 100);
    await league.tickAt("2031-04-01T00:00:00Z");
    league.advance(600);
    league.earn(ann, 100);
    await move(ann, blue);
    expect(await verifyLedger(app)).toEqual([]);
    await league.rows(`insert into entries (stint_id, at, recorded_at, points, multiplied, units, cause, amendment)
      values (${from}, now(), -40, -40, 0, 'poll', 'reading'), (${to}, now(), 40, 40, 0, 'poll', null)`);
    expect(await verifyLedger(app)).toContainEqual(
      expect.stringContaining(`The ledger gives ${where}`),
    );
  });
});
