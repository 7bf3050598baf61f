import { expect, test } from "vitest";
import { findHardware, listHardware } from "@/lib/league/hardware/queries";
import { updateParticipant } from "@/lib/league/participants/edit";
import { retireParticipant } from "@/lib/league/participants/retire";
import { listRoster } from "@/lib/league/participants/roster";
import { approveForNextMonth } from "@/lib/league/requests/decide";
import { findRequest } from "@/lib/league/requests/store";
import { requestChange } from "@/lib/league/requests/submit";
import { listAdjustments } from "@/lib/review/adjustments/list";
import { listInbox, takeInboxAction } from "@/lib/review/inbox";
import { dismissNotice } from "@/lib/review/notices";
import { answerQuestion } from "@/lib/review/questions/decide";
import { resetStandings } from "@/lib/review/reset";
import { runDueJobs, runNow } from "@/lib/site/scheduler/direct";
import { larsRow } from "@/lib/sources/fake-upstream";
import { listHappenings } from "@/lib/standings/happenings/list";
import { refreshHappenings } from "@/lib/standings/happenings/refresh";
import { explainScore } from "@/lib/standings/history/explain";
import { loadTeamRace } from "@/lib/standings/scoreboard/race";
import { ADMIN, asParticipant } from "@/tests/support/league";
import { scoreboardOf } from "@/tests/support/scoreboard";
import { newLeague } from "@/tests/support/vitest";

async function setUp() {
  const league = await newLeague();
  league.upstream.larsRows = [larsRow("Card", "Nvidia", 1e6), larsRow("Top", "Nvidia", 2e6)];
  await runNow(league.app, ADMIN, "lars");
  const [hardware, top] = await listHardware(league.app.db);
  const [ann, bo] = [await league.join({ hardware }), await league.join({ hardware })];
  const requestId = await requestChange(
    league.app,
    asParticipant(bo),
    { hardwareId: top.id },
    false,
  );
  await approveForNextMonth(league.app, ADMIN, requestId);
  league.upstream.larsRows[1].ppd_average_overall = 9e6;
  for (const person of [ann, bo]) league.earn(person, 100);
  await league.tickAt("2031-03-10T12:55:00Z");
  return { league, app: league.app, ann, bo, requestId };
}

test.each([
  ["Folding@home says what time it is", true, "2031-04-10"],
  ["it does not", false, "2031-04-10"],
  ["it does not, and the clock is a year ahead", false, "2032-03-10"],
])("a clock that is ahead for minutes costs nothing when %s", async (_, hasDate, wrongDay) => {
  const { league, app, ann, bo, requestId } = await setUp();
  league.upstream.clock = () => (hasDate ? new Date("2031-03-10T13:10Z") : null);
  for (const person of [ann, bo]) league.earn(person, 20);
  await league.tickAt(`${wrongDay}T13:10:00Z`);
  await league.tickAt(`${wrongDay}T13:16:00Z`);
  expect(Boolean(await league.result("2031-03"))).toBe(!hasDate);
  if (hasDate)
    expect(await listInbox(app)).toMatchObject([
      { kind: "clock", summary: expect.stringContaining("31 d 0 h ahead") },
    ]);

  league.upstream.clock = () => (hasDate ? league.now : null);
  await league.tickAt("2031-03-10T13:20:00Z");
  for (const person of [ann, bo]) league.earn(person, 3);
  await league.tickAt("2031-03-10T13:55:00Z");
  for (const person of [ann, bo])
    expect(await league.member(person)).toMatchObject({
      estimated: false,
      score: { points: 123, multiplied: 246 },
    });
  expect([await league.result("2031-03"), (await findRequest(app.db, requestId)).state]).toEqual([
    undefined,
    "deferred",
  ]);
  expect(await listInbox(app)).toMatchObject([{ id: "clock", actions: ["dismiss"] }]);
  await takeInboxAction(app, ADMIN, "clock", "dismiss", {});
  expect(await listInbox(app)).toEqual([]);

  await league.tickAt("2031-04-01T00:00:00Z");
  expect(await league.result("2031-03")).toMatchObject({
    revision: 1,
    totals: { multiplied: 492 },
  });
  expect((await listRoster(app.db)).map(({ multiplier }) => multiplier)).toEqual([9, 1]);
  expect((await league.standings()).totals.points).toBe(0);
});

test("what people did while it was ahead stands, as of now", async () => {
  const { league, app, ann, bo } = await setUp();
  league.upstream.clock = () => null;
  await league.tickAt("2031-04-10T13:10:00Z");
  const cy = await league.join();
  for (const person of [ann, bo, cy]) league.earn(person, 20);
  await updateParticipant(app, ADMIN, ann.id, { teamId: (await league.team("New")).id });
  await retireParticipant(app, ADMIN, bo.id);
  await league.poll();
  await league.tickAt("2031-03-10T13:20:00Z");
  await league.earnAndPoll(ann, 3);
  const teams = (await league.standings()).teams.toSorted((a, b) => a.id - b.id);
  expect(teams.map(({ score }) => score.points)).toEqual([120, 120, 20, 3]);
  expect((await findHardware(app.db, ann.hardware.id)).multiplier).toBe(2);
});

test.each([
  ["this month", "2031-03-20T13:10Z", false],
  ["this month, which then closed", "2031-03-31T23:56Z", false],
  ["next month", "2031-04-10T13:10Z", false],
  ["this month, after one at the right time", "2031-03-20T13:10Z", true],
])("a reset made while it was ahead is undone: %s", async (_, wrongTime, wasReset) => {
  const { league, app, ann } = await setUp();
  if (wasReset) await resetStandings(app, ADMIN);
  league.upstream.clock = () => null;
  await league.tickAt(wrongTime);
  await runNow(app, ADMIN, "lars");
  const cy = await league.join();
  const points = () => Promise.all([ann, cy].map(async (one) => (await league.score(one)).points));
  const earn = (amount) => [ann, cy].forEach((person) => league.earn(person, amount));
  earn(20);
  await league.poll();
  await resetStandings(app, ADMIN);
  earn(1000);
  await league.poll();
  await league.tickAt(Date.parse(wrongTime) + 10 * 60_000);

  await league.tickAt("2031-03-10T13:20:00Z");
  earn(3);
  await league.tickAt("2031-03-10T13:55:00Z");
  const earned = wasReset ? 1023 : 1123;
  expect(await points()).toEqual([earned, 1023]);
  const board = await scoreboardOf(league);
  const { lines } = await loadTeamRace(app.db, board, board.teams, "points");
  expect([board.lines[0].lastDay, lines.get(ann.team.id).at(-1)]).toEqual([2 * earned, 2 * earned]);
  expect((await listInbox(app)).find(({ id }) => id === "clock").summary).toContain("was undone");
  const [{ lines: explained }] = await explainScore(app.db, ann.id, board.window);
  expect(explained.filter(({ kind }) => kind === "reset")).toHaveLength(Number(wasReset));

  await league.tickAt("2031-04-05T00:00:00Z");
  earn(7);
  await league.poll();
  expect(await points()).toEqual([7, 7]);
  while (await refreshHappenings(app));
  const news = await listHappenings(app.db, { limit: 100 });
  expect(news.filter(({ kind }) => kind === "reset")).toHaveLength(Number(wasReset));
});

test.each([
  ["later this month", "2031-03-20T13:10Z", "2031-03", () => {}],
  ["after a reset", "2031-03-20T13:10Z", "2031-03", (app) => resetStandings(app, ADMIN)],
  ["after new multipliers", "2031-03-20T13:10Z", "2031-03", (app) => runNow(app, ADMIN, "lars")],
  ["in next month", "2031-04-10T13:10Z", "2031-04", () => {}],
  ["in this month, which had closed", "2031-04-10T13:10Z", "2031-03", () => {}],
])("adjustments made while it was ahead count once, now: %s", async (_, time, month, act) => {
  const { league, app, ann, bo } = await setUp();
  const cy = await league.join();
  await league.earnAndPoll(cy, 100);
  league.upstream.clock = () => null;
  await league.tickAt(time);
  await act(app);
  await league.adjust(ann, { month, points: 500, multiplied: 1000 });
  await league.adjust(cy, { month, points: 7, multiplied: 7 });
  await league.adjust(cy, { month, mode: "subtract", points: 2, multiplied: 2 });
  const points = (of) =>
    Promise.all([ann, bo, cy].map(async (one) => (await league.score(one, of)).points));

  // The second time, the repair has nothing left to move.
  for (const rightTime of ["2031-03-10T13:20Z", "2031-03-10T13:30Z"]) {
    await league.tickAt(time);
    await league.poll();
    await league.tickAt(rightTime);
    expect(await points()).toEqual([600, 100, 105]);
  }
  const board = await scoreboardOf(league);
  const { lines } = await loadTeamRace(app.db, board, board.teams, "points");
  expect(lines.get(ann.team.id).at(-1)).toBe(1200);
  for (const [person, amounts] of [
    [ann, [500]],
    [cy, [7, -2]],
  ]) {
    const [explained] = await explainScore(app.db, person.id, board.window);
    const told = explained.lines.filter(({ kind }) => kind === "adjustment");
    expect(told.map(({ score }) => score.points)).toEqual(amounts);
    const listed = (await listAdjustments(app.db, person.id, 10)).toReversed();
    expect(listed.map((row) => [row.month, row.score.points])).toEqual(
      amounts.map((amount) => ["2031-03", amount]),
    );
  }

  await league.tickAt("2031-04-15T00:00:00Z");
  expect([await points("2031-03"), await points()]).toEqual([
    [600, 100, 105],
    [0, 0, 0],
  ]);
});

test.each([
  ["gain and drop were read before", 4],
  ["only the gain was read before", 2],
  ["both were read meanwhile", 0],
])("points that were taken back while it was ahead go once: %s", async (_, readBefore) => {
  const { league, app, ann } = await setUp();
  const steps = [400_000, 5, -400_000, 15];
  for (const points of steps.slice(0, readBefore)) await league.earnAndPoll(ann, points, 0);
  league.upstream.clock = () => null;
  await league.tickAt("2031-03-20T13:10:00Z");
  for (const points of steps.slice(readBefore)) await league.earnAndPoll(ann, points, 0);
  const id = await league.decide("drop", "take-back");
  await league.tickAt("2031-03-10T13:20:00Z");
  await league.earnAndPoll(ann, 3, 0);
  if (readBefore === 2) await league.decide("drop", "take-back");
  expect(await league.questions()).toEqual([]);
  expect((await league.score(ann)).points).toBe(123);

  await league.tickAt("2031-04-15T00:00:00Z");
  await answerQuestion(app, ADMIN, id, "undo");
  expect((await league.score(ann)).points).toBe(0);
  expect((await league.score(ann, "2031-03")).points).toBe(readBefore === 4 ? 400_105 : 123);
});

test.each([
  ["counts", false, 100 + 90_000_000],
  ["stays cancelled by a reset at the right time", true, 0],
])("an older gain that is accepted after a misdated reset %s", async (_, wasReset, points) => {
  const { league, app, ann } = await setUp();
  await league.earnAndPoll(ann, 90_000_000);
  await league.poll();
  await updateParticipant(app, ADMIN, ann.id, { hardwareId: (await league.hardware()).id });
  league.advance(5);
  if (wasReset) await resetStandings(app, ADMIN);
  league.upstream.clock = () => null;
  await league.tickAt("2031-03-20T13:10:00Z");
  await resetStandings(app, ADMIN);
  await league.decide("hold", "accept");
  await league.tickAt("2031-03-10T13:20:00Z");
  expect((await league.score(ann)).points).toBe(points);
  while (await refreshHappenings(app));
  const news = await listHappenings(app.db, { limit: 100 });
  expect(news.filter(({ kind }) => kind === "reset")).toHaveLength(Number(wasReset));
});

test("points that an undone reset gave back can still be taken back after a drop", async () => {
  const { league, app, ann } = await setUp();
  await league.earnAndPoll(ann, 400_000);
  league.upstream.clock = () => null;
  await league.tickAt("2031-03-20T13:10:00Z");
  await resetStandings(app, ADMIN);
  await league.tickAt("2031-03-10T13:20:00Z");
  for (const points of [-400_000, 20]) await league.earnAndPoll(ann, points, 0);
  await league.decide("drop", "take-back");
  expect((await league.score(ann)).points).toBe(120);
});

test("a reset of nothing but zeros while it was ahead cancels no later points", async () => {
  const league = await newLeague();
  const ann = await league.join();
  await league.tickAt("2031-03-10T12:55:00Z");
  league.upstream.clock = () => null;
  await league.tickAt("2031-03-20T13:10:00Z");
  await resetStandings(league.app, ADMIN);
  await league.tickAt("2031-03-10T13:20:00Z");
  await league.earnAndPoll(ann, 3);
  expect((await league.score(ann)).points).toBe(3);
});

test.each([true, false])(
  "a clock that falls behind undoes nothing (second opinion: %s)",
  async (hasDate) => {
    const { league, app } = await setUp();
    await league.tickAt("2031-04-01T00:00:00Z");
    await league.tickAt("2031-04-05T00:55:00Z");
    const before = await league.dump(["job_runs", "settings", "data_versions"]);
    league.upstream.clock = () => (hasDate ? new Date("2031-04-05T01:00Z") : null);
    await league.tickAt("2031-03-20T00:00:00Z");
    expect(await league.dump(["job_runs", "settings", "data_versions"])).toEqual(before);
    expect(await listInbox(app)).toMatchObject([
      { kind: "clock", summary: expect.stringContaining("behind") },
    ]);
  },
);

test.each([
  ["for a day at most", (league) => league.advance(24 * 60)],
  [
    "until the organiser dismisses it",
    (league) => dismissNotice(league.app, ADMIN, "clock").then(() => league.advance(60)),
  ],
])("a wrong clock at Folding@home stops polls %s", async (_, wait) => {
  const { league, ann } = await setUp();
  league.upstream.clock = () => new Date("2020-01-01");
  league.earn(ann, 5);
  await league.tickAt("2031-03-10T13:55:00Z");
  expect((await league.score(ann)).points).toBe(100);
  await wait(league);
  await runDueJobs(league.app);
  expect((await league.score(ann)).points).toBe(105);
});
