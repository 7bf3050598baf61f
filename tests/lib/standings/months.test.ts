import { expect, test } from "vitest";
import { updateParticipant } from "@/lib/league/participants/edit";
import { retireParticipant } from "@/lib/league/participants/retire";
import { updateTeam } from "@/lib/league/teams/edit";
import { loadCalendar } from "@/lib/ledger/opening";
import { runDueJobs } from "@/lib/site/scheduler/direct";
import { dueJobs } from "@/lib/site/scheduler/due";
import { closeMonthNow, saveStandings } from "@/lib/standings/results/close";
import { loadStatus } from "@/lib/standings/status";
import { ADMIN } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const LAST_DAY = "2031-03-31T00:00:00Z";

test.each([
  ["1", "2031-12-31", "2032-01-01", "2032-01-01", 0],
  ["3", "2032-02-29", "2032-03-01", "2032-03-03", 20],
  ["28", "2031-01-31", "2031-02-01", "2031-02-28", 20],
])(
  "with start day %s, the month ending %s rolls over",
  async (day, last, end, opening, between) => {
    const league = await newLeague({
      now: `${last}T12:00:00Z`,
      env: { COMPETITION_START_DAY: day },
    });
    const [ann, bo] = [await league.join(), await league.join()];
    league.earn(bo, 5);
    await retireParticipant(league.app, ADMIN, bo.id);
    league.earn(ann, 100);
    await league.tickAt(`${end}T00:00:05Z`);
    league.earn(ann, between, 0);
    await league.tickAt(`${opening}T00:00:10Z`);
    league.earn(ann, 3);
    await league.tickAt(`${opening}T00:55:00Z`);

    expect(await league.result(last.slice(0, 7))).toMatchObject({
      revision: 1,
      notes: [],
      estimated: false,
      totals: { points: 105 },
    });
    const { teams, totals } = await league.standings();
    expect([totals.points, teams.flatMap((team) => team.retired)]).toEqual([3, []]);
    expect(await dueJobs(league.app)).toEqual([]);
  },
);

test("a closing poll asks twice, and is tried again within the grace period", async () => {
  const league = await newLeague({ now: LAST_DAY });
  const ann = await league.join();
  league.earn(ann, 100);
  league.upstream.fault = () => ({ status: 503 });
  await league.tickAt("2031-04-01T00:00:00Z");
  expect((await loadStatus(league.app)).provisional).toEqual(["2031-03"]);
  const stale = [{ totals: { points: 1, units: 1 } }];
  league.upstream.fault = () => stale.shift();
  await league.tickAt("2031-04-01T00:05:00Z");
  expect(await league.result("2031-03")).toMatchObject({
    estimated: false,
    totals: { points: 100 },
  });
});

test("after 24 hours a month closes and says what was missing; the late reading makes a revision", async () => {
  const league = await newLeague({ now: LAST_DAY });
  const ann = await league.join({ name: "Ann" });
  league.earn(ann, 400, 4);
  league.upstream.fault = () => ({ totals: { points: 0, units: 0 } });
  await league.tickAt("2031-04-01T23:59:00Z");
  expect(await league.result("2031-03")).toBeUndefined();
  await league.tickAt("2031-04-02T00:00:00Z");
  expect((await league.result("2031-03")).notes).toEqual([
    "No usable reading after the month's end for Ann.",
  ]);

  league.upstream.fault = () => undefined;
  await league.tickAt("2031-04-04T00:00:00Z");
  expect(await league.result("2031-03")).toMatchObject({
    revision: 2,
    estimated: true,
    totals: { points: 100 },
  });
  expect((await league.result("2031-03", 1)).totals.points).toBe(0);
  expect((await league.score(ann)).points).toBe(100);
});

test("a hold keeps the month provisional until it is decided", async () => {
  const league = await newLeague({ now: LAST_DAY });
  await league.earnAndPoll(await league.join(), 90_000_000);
  await league.tickAt("2031-04-01T00:00:00Z");
  expect(await league.result("2031-03")).toBeUndefined();
  await league.decide("hold", "accept");
  await runDueJobs(league.app);
  expect(await league.result("2031-03")).toMatchObject({
    notes: [],
    totals: { points: 90_000_000 },
  });
});

test("a correction keeps the names and hardware of that time, and the old revision", async () => {
  const league = await newLeague({ now: LAST_DAY });
  const ann = await league.join({ name: "Ann", multiplier: 2, team: await league.team("Old") });
  league.earn(ann, 10);
  await league.tickAt("2031-04-01T00:00:00Z");
  league.advance(60);
  await updateTeam(league.app, ADMIN, ann.team.id, { name: "New" });
  await updateParticipant(league.app, ADMIN, ann.id, {
    displayName: "Anna",
    hardwareId: (await league.hardware({ multiplier: 9 })).id,
  });
  await league.adjust(ann, { month: "2031-03", points: 5, reason: "Lost WU" });
  expect(await league.result("2031-03")).toMatchObject({
    revision: 2,
    notes: ["The score of Ann was adjusted: Lost WU"],
    teams: [
      {
        name: "Old",
        members: [{ displayName: "Ann", hardware: { multiplier: 2 }, score: { multiplied: 30 } }],
      },
    ],
  });
  expect((await league.result("2031-03", 1)).totals.multiplied).toBe(20);
});

test("after three months down, two instances do what is due, in order, once", async () => {
  const league = await newLeague({ now: LAST_DAY });
  league.earn(await league.join(), 960_000, 96);
  league.setTime("2031-07-05T00:00:00Z");
  await Promise.all([runDueJobs(league.app), runDueJobs(league.newInstance())]);
  const stored = await league.rows(
    "select subject from audit_events where action = 'result.store' order by id",
  );
  expect(stored.map((row) => row.subject)).toEqual([
    "March 2031",
    "April 2031",
    "May 2031",
    "June 2031",
  ]);
  const points = await Promise.all(
    ["03", "04", "05", "06", "07"].map(
      async (month) => (await league.standings(`2031-${month}`)).totals.points,
    ),
  );
  expect(points).toEqual([10_000, 280_000, 290_000, 280_000, 20_000]);
  expect(league.upstream.requestCounts.lars).toBe(1);
  const before = await league.dump();
  await runDueJobs(league.app);
  expect(await league.dump()).toEqual(before);
});

test("with the jobs switched off, nothing runs, and the admin saves and closes", async () => {
  const off = {
    STATS_ENABLED: "false",
    ENABLE_LARS_HARDWARE_UPDATE: "false",
    ENABLE_MONTHLY_RESULT_STORAGE: "false",
  };
  const league = await newLeague({ now: LAST_DAY, env: off });
  const ann = await league.join();
  await league.earnAndPoll(ann, 7);
  await saveStandings(league.app, ADMIN);
  await league.earnAndPoll(ann, 1);
  league.setTime("2031-04-05T00:00:00Z");
  expect((await dueJobs(league.app)).map((job) => job.kind)).toEqual(["open", "feed", "tidy"]);
  await closeMonthNow(league.app, ADMIN, "2031-03");
  expect(await league.result("2031-03")).toMatchObject({
    revision: 2,
    kind: "close",
    totals: { points: 8 },
  });
});

test("a new start day leaves an opened month alone", async () => {
  const league = await newLeague();
  await league.earnAndPoll(await league.join(), 1);
  const calendar = await loadCalendar(league.newInstance({ COMPETITION_START_DAY: "20" }));
  expect([calendar("2031-03").opensAt, calendar("2031-04").opensAt]).toEqual([
    new Date("2031-03-03"),
    new Date("2031-04-20"),
  ]);
});

test("job records are dropped after 60 days", async () => {
  const league = await newLeague();
  await league.tickAt("2031-03-10T12:00:00Z");
  await league.tickAt("2031-05-10T12:00:00Z");
  expect(await league.rows("select key from job_runs")).toEqual([{ key: "tidy:2031-05-10" }]);
});
