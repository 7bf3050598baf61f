import { describe, expect, test } from "vitest";
import { updateHardware } from "@/lib/league/hardware/edit";
import { updateParticipant } from "@/lib/league/participants/edit";
import { listInbox } from "@/lib/review/inbox";
import { answerQuestion, previewAnswer } from "@/lib/review/questions/decide";
import { runDueJobs } from "@/lib/site/scheduler/direct";
import { saveSiteSettings } from "@/lib/site/settings/save";
import { listLeftOut } from "@/lib/standings/history/left-out";
import { awaitedBy } from "@/lib/standings/results/awaited";
import { loadStatus } from "@/lib/standings/status";
import { card, during, joinScripted, runUntil, utc } from "@/tests/support/folding";
import { ADMIN, LIFETIME } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const START_ON_1ST = { COMPETITION_START_DAY: "1" };
const pointsIn = async (league, person, ...months) =>
  Promise.all(months.map(async (month) => (await league.score(person, month)).points));

describe("late points", () => {
  async function stalledOverMonthEnd() {
    const league = await newLeague({ now: utc("2031-03-28") });
    const truth = card(3_000_000, "2031-03-28");
    const shown = (time) =>
      truth(during(time, "2031-03-30", "2031-04-01T09:55") ? utc("2031-03-30") : time);
    const ann = await joinScripted(league, "Ann", shown, { ppd: 3_000_000 });
    await runUntil(league, "2031-04-01T09:00");
    expect(await league.result("2031-03")).toBeUndefined();
    expect(await awaitedBy(league.app.db, "2031-03")).toEqual([
      expect.stringMatching(/may be late.*for Ann/),
    ]);
    await runUntil(league, "2031-04-01T10:00");
    return { league, ann };
  }

  test("a backlog goes to the month that earned it, which waits for it, and the organiser is told", async () => {
    const { league, ann } = await stalledOverMonthEnd();
    const march = await league.result("2031-03");
    expect(march).toMatchObject({ revision: 1, estimated: true, notes: [], totals: { units: 96 } });
    expect(march.totals.points / 12_000_000).toBeCloseTo(1, 2);
    expect(await listInbox(league.app)).toMatchObject([
      { kind: "backlog", participantId: ann.id, actions: ["accept", "count-late"] },
    ]);
    expect(await listLeftOut(league.app.db, ann.id, "2031-03")).toEqual([
      { reason: "outside", month: null, points: 13_250_000 - march.totals.points, units: 10 },
    ]);
  });

  test("the organiser can have it count when it appeared, and undo that", async () => {
    const { league } = await stalledOverMonthEnd();
    const shared = (await league.result("2031-03")).totals;
    const id = await league.decide("backlog", "count-late");
    expect(await league.result("2031-03")).toMatchObject({
      revision: 2,
      estimated: false,
      totals: { points: 6_000_000 },
    });
    await answerQuestion(league.app, ADMIN, id, "undo");
    expect(await league.result("2031-03")).toMatchObject({
      revision: 3,
      estimated: true,
      totals: shared,
    });
    expect(await league.questions()).toMatchObject([{ id }]);
  });

  test("someone who has only paused delays the close by 24 hours at most, and is not named", async () => {
    const league = await newLeague({ now: utc("2031-03-30T18:00") });
    await joinScripted(league, "Ann", card(2_400_000, "2031-03-30T18:00", "2031-03-31"), {
      ppd: 2_400_000,
    });
    await runUntil(league, "2031-04-01T23:59");
    expect(await league.result("2031-03")).toBeUndefined();
    await league.tickAt("2031-04-02T00:00:00Z");
    expect(await league.result("2031-03")).toMatchObject({
      notes: [],
      totals: { points: 600_000 },
    });
  });

  test("one reply of the old total after an outage changes nothing", async () => {
    const league = await newLeague({ now: utc("2031-04-27T12:00"), env: START_ON_1ST });
    const truth = card(2_400_000, "2031-04-27T12:00");
    // Both were idle at their last reading, so that its time is not that of their last rise.
    const shown = (time) =>
      truth(during(time, "2031-04-27T22:00", "2031-04-28") ? utc("2031-04-27T22:00") : time);
    const stale = (time) =>
      shown(time === utc("2031-05-03T00:55") ? utc("2031-04-27T23:55") : time);
    const [ann, bo] = [
      await joinScripted(league, "Ann", stale, { ppd: 2_400_000 }),
      await joinScripted(league, "Bo", shown, { ppd: 2_400_000 }),
    ];
    await runUntil(league, "2031-04-28");
    league.upstream.fault = ({ foldingName }) =>
      foldingName === "Bo" ? { status: 500 } : undefined;
    await league.tickAt("2031-05-03T00:55:00Z");
    league.upstream.fault = () => undefined;
    await runUntil(league, "2031-05-03T03:00");
    const months = await pointsIn(league, ann, "2031-04", "2031-05");
    expect(months).toEqual(await pointsIn(league, bo, "2031-04", "2031-05"));
    expect(months[0] / 8_400_000).toBeCloseTo(1, 1);
    expect(await listLeftOut(league.app.db, ann.id, "2031-04")).toMatchObject([
      { reason: "shared", month: "2031-05" },
    ]);
  });

  test("after three months down, nobody who folded at their PPD is held or flagged", async () => {
    const league = await newLeague({ now: utc("2031-03-31") });
    await joinScripted(league, "Ann", card(4_000_000, "2031-03-31"), { ppd: 4_000_000 });
    await joinScripted(league, "Slow", card(1_000_000, "2031-03-31"), { ppd: 4_000_000 });
    league.setTime("2031-07-01T12:00Z");
    await runUntil(league, "2031-07-01T15:00");
    expect(await league.questions()).toEqual([]);
    for (const month of ["2031-04", "2031-05", "2031-06"])
      expect((await league.result(month)).categories[2].members[0].displayName).toBe("Ann");
  });

  test("a zero at the month's end is read again within the grace period", async () => {
    const league = await newLeague({ now: utc("2031-03-31T22:00") });
    league.earn(await league.join(), 300_000);
    league.upstream.fault = () => ({ totals: { points: 0, units: 0 } });
    await league.tickAt("2031-04-01T00:00:00Z");
    league.upstream.fault = () => undefined;
    await league.tickAt("2031-04-01T00:05:00Z");
    expect(await league.result("2031-03")).toMatchObject({
      estimated: false,
      totals: { points: 300_000 },
    });
  });
});

describe("holds, spikes and drops", () => {
  test.each([0, 1])(
    "a stale reply during a hold changes nothing (%i polls before the decision)",
    async (polls) => {
      const league = await newLeague({ now: utc("2031-03-31T12:00") });
      const ann = await league.join();
      await league.earnAndPoll(ann, 20_000_000, 20);
      await league.tickAt("2031-04-01T00:00:00Z");
      league.upstream.fault = () => ({ totals: { points: LIFETIME, units: 100 } });
      await league.tickAt("2031-04-01T00:55:00Z");
      league.upstream.fault = () => undefined;
      if (polls) await league.tickAt("2031-04-01T01:55:00Z");
      await league.decide("hold", "accept");
      await runDueJobs(league.app);
      expect(await league.result("2031-03")).toMatchObject({
        revision: 1,
        totals: { points: 20_000_000, units: 20 },
      });
    },
  );

  test("a discarded spike that falls back needs no further decision", async () => {
    const league = await newLeague();
    const ann = await league.join();
    await league.earnAndPoll(ann, 70_000_000_000, 5000);
    await league.decide("hold", "discard");
    expect(await listLeftOut(league.app.db, ann.id, "2031-03")).toMatchObject([
      { reason: "discarded", points: 70_000_000_000 },
    ]);
    await league.earnAndPoll(ann, -70_000_000_000, -5000);
    await league.earnAndPoll(ann, 400_000, 2);
    league.advance(300);
    expect([await league.score(ann), await listInbox(league.app)]).toEqual([
      { points: 400_000, multiplied: 400_000, units: 2 },
      [],
    ]);
    expect(await listLeftOut(league.app.db, ann.id, "2031-03")).toEqual([]);
  });

  test("an accepted drop counts from its first low reading, and the old points do not count if they return", async () => {
    const league = await newLeague({ now: utc("2031-03-10") });
    const truth = card(2_400_000, "2031-03-10");
    const shown = (time) => ({
      ...truth(time),
      points: truth(time).points - (during(time, "2031-03-11", "2031-03-14") ? 500_000_000 : 0),
    });
    const ann = await joinScripted(league, "Ann", shown, { ppd: 2_400_000 });
    await runUntil(league, "2031-03-13");
    expect([...(await loadStatus(league.app)).stuck]).toEqual([ann.id]);
    await league.decide("drop", "reanchor");
    await runUntil(league, "2031-03-14");
    expect((await league.score(ann)).points).toBe(9_500_000);
    await runUntil(league, "2031-03-14T02:00");
    expect([(await league.score(ann)).points, await league.questions()]).toEqual([9_800_000, []]);
  });

  test("points that were credited and then removed can be taken back, in the month that had them", async () => {
    const league = await newLeague({ now: utc("2031-03-31T12:00"), env: START_ON_1ST });
    const ann = await league.join({ multiplier: 2 });
    for (const points of [900_000, 1000]) await league.earnAndPoll(ann, points);
    for (const hour of ["01T00", "01T06", "01T12", "01T18"])
      await league.tickAt(`2031-04-${hour}:00:00Z`);
    for (const points of [-900_000, 50]) await league.earnAndPoll(ann, points, 0);
    const [{ id }] = await league.questions("drop");
    const effects = await previewAnswer(league.app, id, "take-back");
    expect(effects.map(({ month, change }) => [month, change.multiplied])).toEqual([
      ["2031-03", -1_800_000],
      ["2031-04", 100],
    ]);
    await league.decide("drop", "take-back");
    expect([
      (await league.result("2031-03")).totals.points,
      (await league.score(ann)).points,
    ]).toEqual([1000, 50]);
    await answerQuestion(league.app, ADMIN, id, "undo");
    expect([
      (await league.result("2031-03")).totals.points,
      (await league.score(ann)).points,
    ]).toEqual([901_000, 0]);
  });

  test("a slower card is not flagged for what the faster one earned", async () => {
    const league = await newLeague();
    const ann = await league.join({ hardware: await league.hardware({ averagePpd: 20_000_000 }) });
    await league.earnAndPoll(ann, 9_000_000, 9);
    await updateParticipant(league.app, ADMIN, ann.id, {
      hardwareId: (await league.hardware()).id,
    });
    league.advance(60);
    await league.earnAndPoll(ann, 40_000);
    expect(await league.questions()).toEqual([]);
  });

  test("accepting an old surge leaves the discarding of a later one alone", async () => {
    const league = await newLeague();
    const ann = await league.join({ hardware: await league.hardware({ averagePpd: 100_000 }) });
    for (const minutes of [60, 60, 48 * 60, 60, 60]) {
      league.advance(minutes);
      await league.earnAndPoll(ann, 400_000);
    }
    const [first, second] = await league.questions("surge");
    await answerQuestion(league.app, ADMIN, second.id, "discard");
    const score = await league.score(ann);
    await answerQuestion(league.app, ADMIN, first.id, "accept");
    expect([score.points < 1_000_000, await league.score(ann)]).toEqual([true, score]);
  });

  test("a changed setting or PPD applies from then on, also when the past is replayed", async () => {
    const league = await newLeague();
    const ann = await league.join();
    await league.earnAndPoll(ann, 4_000_000);
    await saveSiteSettings(league.app, ADMIN, { holdPpdFactor: "2" });
    await updateHardware(league.app, ADMIN, ann.hardware.id, {
      ...ann.hardware,
      averagePpd: 900_000,
    });
    await league.earnAndPoll(ann, 1_900_000);
    await saveSiteSettings(league.app, ADMIN, { holdPpdFactor: "50" });
    await answerQuestion(league.app, ADMIN, await league.decide("hold", "accept"), "undo");
    expect([(await league.score(ann)).points, await league.questions("hold")]).toMatchObject([
      4_000_000,
      [{ amount: 1_900_000 }],
    ]);
  });

  test("a fast rig on a slow card's passkey is flagged within hours, and the month waits", async () => {
    const league = await newLeague({ now: utc("2031-03-31") });
    const ann = await joinScripted(league, "Ann", card(20_000_000, "2031-03-31T12:00"), {
      ppd: 100_000,
      multiplier: 200,
    });
    await runUntil(league, "2031-03-31T14:00");
    expect(await listInbox(league.app)).toMatchObject([{ kind: "surge", participantId: ann.id }]);
    await runUntil(league, "2031-04-01T03:00");
    expect(await league.result("2031-03")).toBeUndefined();
    await league.decide("surge", "discard");
    await runDueJobs(league.app);
    // What a card of 100,000 PPD earns in the day since she joined.
    expect((await league.result("2031-03")).totals.points).toBeLessThanOrEqual(100_010);
  });
});

describe("WUs", () => {
  const onBonus = (league, fault) =>
    (league.upstream.fault = ({ endpoint }) => (endpoint === "bonus" ? fault : undefined));

  test.each([50_000, 500])(
    "a count that is %i too high once does not stop them",
    async (excess) => {
      const league = await newLeague();
      const ann = await league.join();
      onBonus(league, { json: [{ finished: 100 + excess }] });
      await league.earnAndPoll(ann, 10, 0);
      onBonus(league, undefined);
      for (let hour = 0; hour < 6; hour += 1) {
        league.advance(60);
        await league.earnAndPoll(ann, 10, 5);
      }
      expect([await league.score(ann), await league.questions()]).toEqual([
        { points: 70, multiplied: 70, units: 30 },
        [],
      ]);
    },
  );

  test("points count while they cannot be read, and they catch up though the points then stand still", async () => {
    const league = await newLeague();
    const ann = await league.join();
    onBonus(league, { status: 500 });
    league.earn(ann, 700, 3);
    await league.tickAt("2031-03-10T12:55:00Z");
    expect(await league.score(ann)).toMatchObject({ points: 700, units: 0 });
    onBonus(league, undefined);
    await league.tickAt("2031-03-10T13:55:00Z");
    expect(await league.score(ann)).toMatchObject({ points: 700, units: 3 });
  });

  test.each([
    [
      "only the higher rises",
      [
        [12, 400],
        [12, 403],
        [12, 407],
      ],
    ],
    [
      "only the lower rises, past the other",
      [
        [12, 14],
        [15, 14],
        [19, 14],
      ],
    ],
    [
      "both rise",
      [
        [12, 400],
        [15, 403],
        [19, 407],
      ],
    ],
    ["one vanishes", [[12, 400], [403], [407]]],
    ["one appears", [[400], [403, 12], [407, 12]]],
    [
      "one is empty",
      [
        [0, 400],
        [0, 403],
        [0, 407],
      ],
    ],
  ])("of two rows, where %s, the rise counts once", async (_, [first, ...later]) => {
    const league = await newLeague();
    const show = (rows) => onBonus(league, { json: rows.map((finished) => ({ finished })) });
    show(first);
    const ann = await league.join();
    for (const rows of later) {
      show(rows);
      await league.earnAndPoll(ann, 10);
    }
    expect((await league.score(ann)).units).toBe(7);
  });

  test("a count of 2³¹ − 1 is held and the month closes; even accepted twice over, nothing overflows", async () => {
    const league = await newLeague({ now: utc("2031-03-31T12:00") });
    const ann = await league.join();
    const bo = await league.join({ team: ann.team, categoryKey: "NVIDIA_GPU" });
    onBonus(league, { json: [{ finished: 2 ** 31 - 1 }] });
    league.earn(bo, 5);
    await league.earnAndPoll(ann, 5);
    await league.tickAt("2031-04-01T00:00:00Z");
    expect((await league.result("2031-03")).totals).toMatchObject({ points: 10, units: 0 });
    for (const { id } of await league.questions("hold"))
      await answerQuestion(league.app, ADMIN, id, "accept");
    expect((await league.result("2031-03")).totals.units).toBe(2 * (2 ** 31 - 101));
  });
});

describe("joining", () => {
  test.each([
    [0, 0],
    [1, 11_000_000],
  ])("from a total of zero, a rise with %i new WUs scores %i", async (units, points) => {
    const league = await newLeague();
    const credentials = league.donor();
    league.upstream.set(credentials, { points: 0, units: 40 });
    const ann = await league.join({
      credentials,
      hardware: await league.hardware({ averagePpd: 8_000_000 }),
    });
    await league.earnAndPoll(ann, 11_000_000, units);
    expect([(await league.score(ann)).points, (await league.questions("hold")).length]).toEqual([
      points,
      1 - units,
    ]);
  });

  test.each([
    ["the whole name's total, first", [9e10, undefined]],
    ["the whole name's total, second", [undefined, 9e10]],
    ["a stale total", [LIFETIME - 5000, undefined]],
  ])("one reply with %s is outvoted", async (_, replies) => {
    const league = await newLeague();
    league.upstream.fault = ({ endpoint }) => {
      const points = endpoint === "stats" ? replies.shift() : undefined;
      return points && { totals: { points, units: 0 } };
    };
    const ann = await league.join();
    await league.earnAndPoll(ann, 250);
    expect((await league.score(ann)).points).toBe(250);
  });
});
