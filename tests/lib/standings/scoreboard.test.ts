import { expect, test } from "vitest";
import { countStatements } from "@/db/client";
import { lookOf } from "@/lib/core/team-look";
import { DAY_MS, HOUR_MS } from "@/lib/core/time";
import { updateParticipant } from "@/lib/league/participants/edit";
import { retireParticipant } from "@/lib/league/participants/retire";
import { deleteTeam } from "@/lib/league/teams/edit";
import { resetStandings } from "@/lib/review/reset";
import { saveSiteSettings } from "@/lib/site/settings/save";
import { loadComparison } from "@/lib/standings/history/compare";
import { loadPosition } from "@/lib/standings/scoreboard/position";
import { loadTeamRace } from "@/lib/standings/scoreboard/race";
import { loadRosters } from "@/lib/standings/scoreboard/rosters";
import { loadFeatured, loadScoreboard, rankMembers } from "@/lib/standings/scoreboard/scoreboard";
import { searchLeague } from "@/lib/standings/search";
import { loadStatus } from "@/lib/standings/status";
import { ADMIN } from "@/tests/support/league";
import { formOf, scoreboardOf } from "@/tests/support/scoreboard";
import { newLeague } from "@/tests/support/vitest";

test("the scoreboard ranks as the result will, through moves, new cards, deductions and deletions", async () => {
  const league = await newLeague();
  const { app } = league;
  const ann = await league.join({ multiplier: 1.37 });
  const bo = await league.join({ multiplier: 9.99, team: ann.team, categoryKey: "NVIDIA_GPU" });
  const [cy, di] = [await league.join({ multiplier: 2.5 }), await league.join()];
  const empty = await league.team();
  const steps = [
    () => {},
    () => updateParticipant(app, ADMIN, bo.id, { teamId: cy.team.id }),
    () =>
      updateParticipant(app, ADMIN, ann.id, {
        categoryKey: "NVIDIA_GPU",
        hardwareId: bo.hardware.id,
      }),
    () => league.adjust(cy, { points: -99_999_999 }),
    () => retireParticipant(app, ADMIN, di.id),
    () => deleteTeam(app, ADMIN, di.team.id),
    () => deleteTeam(app, ADMIN, empty.id),
    () => league.tickAt("2031-04-01T00:00:00Z"),
  ];
  const figures = ({ id, membershipId, rank, score, gapToLeader, gapToNext }) => [
    membershipId ?? id,
    rank,
    score,
    gapToLeader,
    gapToNext,
  ];
  for (const step of steps) {
    await step();
    const [board, standings] = [await scoreboardOf(league), await league.standings("2031-03")];
    expect(board.totals).toEqual(standings.totals);
    expect(board.teams.map(figures)).toEqual(standings.teams.map(figures));
    for (const { key, members } of standings.categories)
      expect(rankMembers(board, key).map(figures)).toEqual(members.map(figures));
    for (const person of [ann, bo, cy, di]) league.earn(person, 1001 * person.id);
    await league.poll();
  }
});

test("movement waits for a day and a projection for two; adjustments and leavers set no pace", async () => {
  const league = await newLeague({ now: "2031-03-20T00:00:00Z" });
  const [ann, bo, cy] = [await league.join(), await league.join(), await league.join()];
  await league.adjust(ann, { points: 1000 });
  await league.earnAndPoll(cy, 10);
  expect(await formOf(league, cy.team)).toMatchObject({
    lastHour: 10,
    projection: null,
    movement: null,
  });
  league.earn(bo, 400);
  await league.tickAt("2031-03-22T00:00:00Z");
  expect(await formOf(league, bo.team)).toMatchObject({
    lastHour: 400,
    lastDay: 400,
    today: 400,
    movement: 1,
    projection: { expected: 2400 },
  });
  expect(await formOf(league, cy.team)).toMatchObject({ lastDay: 0, movement: -1 });
  expect((await formOf(league, ann.team)).projection).toMatchObject({ low: 1000, high: 1000 });

  // A newcomer's first day stands for their pace, instead of being spread over the days before.
  const di = await league.join({ team: ann.team, categoryKey: "NVIDIA_GPU" });
  await retireParticipant(league.app, ADMIN, bo.id);
  league.earn(di, 50);
  await league.tickAt("2031-03-23T00:00:00Z");
  expect((await formOf(league, ann.team)).projection.expected).toBe(1050 + 9 * 50);
  expect((await formOf(league, bo.team)).projection.expected).toBe(400);
  league.advance(180);
  expect((await formOf(league, ann.team)).projection).toBeNull();
});

test("the last 24 hours are exact at any time of day, and begin with the month or a reset", async () => {
  const league = await newLeague({
    now: "2031-03-31T12:00:00Z",
    env: { COMPETITION_START_DAY: "1" },
  });
  const ann = await league.join({ multiplier: 2 });
  let gains = [];
  async function expectTruth() {
    const recent = gains.filter(({ at }) => at > league.now - DAY_MS);
    const { lines } = await scoreboardOf(league);
    expect(lines[0].lastDay, league.now.toISOString()).toBe(
      2 * recent.reduce((sum, { points }) => sum + points, 0),
    );
  }
  // Every four hours, so that polls fall on midnight, on noon and on the edge of the 24 hours.
  for (let poll = 1; poll <= 24; poll += 1) {
    const [at, points] = [Date.parse("2031-03-31T12:00:00Z") + poll * 4 * HOUR_MS, 1000 + poll];
    league.earn(ann, points);
    await league.tickAt(at);
    gains.push({ at, points });
    if (poll === 17) await resetStandings(league.app, ADMIN);
    // The third poll closes March.
    if (poll === 3 || poll === 17) gains = [];
    for (const later of [0, 1, 4 * HOUR_MS - 1]) {
      league.setTime(at + later);
      await expectTruth();
    }
  }
});

test.each([
  ["on its day", (league) => league.tickAt("2031-03-03T00:00:00Z")],
  ["by an earlier start day", (league) => saveSiteSettings(league.app, ADMIN, { startDay: 1 })],
])("a reset before the month opens %s leaves no gain, loss or debt", async (_, open) => {
  const league = await newLeague({ now: "2031-03-01T06:00:00Z" });
  const [ann, bo] = [await league.join(), await league.join()];
  await league.adjust(ann, { points: 100 });
  await league.adjust(bo, { points: -100 });
  league.setTime("2031-03-02T20:00:00Z");
  await league.poll();
  await resetStandings(league.app, ADMIN);
  await open(league);
  for (const person of [ann, bo]) await league.earnAndPoll(person, 500);
  await league.adjust(bo, { points: 100 });
  expect([await formOf(league, ann.team), await formOf(league, bo.team)]).toMatchObject([
    { score: { multiplied: 500 }, today: 500, lastDay: 500 },
    { score: { multiplied: 600 }, today: 500, lastDay: 600 },
  ]);
});

test("a position names the neighbours, and the points that it asks for do pass them", async () => {
  const league = await newLeague({ now: "2031-03-03T00:00:00Z" });
  const people = [];
  for (const [name, multiplier] of [
    ["Ann", 1],
    ["Bo", 3.33],
    ["Cy", 1],
    ["Di", 1],
  ])
    people.push(await league.join({ name, multiplier }));
  const [ann, bo, cy, di] = people;
  const positionOf = async ({ id }) => loadPosition(league.app.db, await scoreboardOf(league), id);
  league.earn(bo, 100);
  league.earn(cy, 20);
  league.earn(di, 20);
  await league.earnAndPoll(ann, 5000);
  const position = await positionOf(bo);
  expect(position).toMatchObject({
    rank: 2,
    score: 333,
    category: { name: "Wildcard", size: 4 },
    above: { name: "Ann", gap: 4667 },
    below: { name: "Cy", gap: 313 },
    team: { rank: 2, outOf: 4 },
  });
  expect(await positionOf(di)).toMatchObject({
    rank: 3,
    above: { name: "Bo" },
    below: { name: "Cy", gap: 0 },
  });

  league.advance(60);
  await league.earnAndPoll(bo, position.above.rawToPass);
  expect(await positionOf(bo)).toMatchObject({ rank: 1, above: null, below: { name: "Ann" } });
  expect((await league.score(bo)).multiplied).toBeLessThan(5005);

  const board = await scoreboardOf(league);
  const lineOf = async (view) =>
    (await loadTeamRace(league.app.db, board, [board.teams[1]], view)).lines.get(ann.team.id);
  expect(await lineOf("points")).toEqual([0, 5000, 5000]);
  expect(await lineOf("gap")).toEqual([0, 4667, -2]);
  expect(await lineOf("rank")).toEqual([null, 1, 2]);

  await retireParticipant(league.app, ADMIN, cy.id);
  expect(await positionOf(cy)).toBeNull();
});

test("the search forgives case, accents and spacing, and finds no hidden part of a name", async () => {
  const league = await newLeague({ env: { ALLOW_ANY_FOLDING_NAME: "true" } });
  const team = await league.team("Red Otters");
  await league.join({ name: "Zoë the Second" });
  await league.join({
    team,
    displayName: "Zoë",
    credentials: league.donor("night_owl@hidden.example"),
  });
  await league.hardware({ name: "GeForce RTX 3080 Ti" });
  const found = async (search) => {
    const { people, teams, hardware } = await searchLeague(league.app.db, search);
    return [people, teams, hardware].flatMap(({ items }) => items.map(({ name }) => name));
  };
  expect(await found("ZOE")).toEqual(["Zoë", "Zoë the Second"]);
  for (const search of ["night owl", "night_owl@hidden.example", "night_owl@other.example"])
    expect(await found(search)).toEqual(["Zoë"]);
  expect(await found("otters red")).toEqual(["Red Otters"]);
  expect(await found("3080ti")).toEqual(["GeForce RTX 3080 Ti"]);
  for (const search of ["hidden", "%", "\0"]) expect(await found(search), search).toEqual([]);
});

test("a team's look follows its name until one is chosen", () => {
  expect(lookOf({ id: 1, name: "The Red Otters" })).toEqual({
    colour: "#dc2626",
    emblem: null,
    letters: "RO",
  });
  expect(["Team 12", "Медведи", "The Team"].map((name) => lookOf({ id: 1, name }).letters)).toEqual(
    ["12", "МЕ", "TT"],
  );
  expect(lookOf({ id: 2, name: "折叠" })).toMatchObject({ emblem: "atom", letters: "" });
  expect(lookOf({ id: 1, name: "Red", colour: "green", emblem: "fish" })).toMatchObject({
    colour: "#15803d",
    emblem: "fish",
  });
  expect(
    new Set(Array.from({ length: 12 }, (_, id) => lookOf({ id: id + 1, name: "A" }).colour)).size,
  ).toBe(12);
});

test("a roster tells someone who moved from someone who left", async () => {
  const league = await newLeague();
  const { app } = league;
  const ann = await league.join({ name: "Ann" });
  const bo = await league.join({ name: "Bo", team: ann.team, categoryKey: "NVIDIA_GPU" });
  for (const person of [ann, bo]) await league.earnAndPoll(person, 10);
  await updateParticipant(app, ADMIN, ann.id, { teamId: (await league.team()).id });
  await retireParticipant(app, ADMIN, bo.id);
  const board = await scoreboardOf(league);
  const rosters = await loadRosters(app.db, board, board.teams, (all) => all);
  expect(
    rosters.map(({ members }) =>
      members.map((one) => [one.displayName, one.retired, one.hasMoved]),
    ),
  ).toEqual([
    [
      ["Ann", true, true],
      ["Bo", true, false],
    ],
    [["Ann", false, false]],
  ]);

  // She moved all the same, though she leaves nothing in her second team.
  await retireParticipant(app, ADMIN, ann.id);
  const later = await scoreboardOf(league);
  const [{ members }] = await loadRosters(app.db, later, later.teams, (all) => all);
  expect(members.map((one) => one.hasMoved)).toEqual([true, false]);
  const [{ retired }] = (await league.standings()).teams;
  expect(retired.map((one) => Boolean(one.movedTo))).toEqual([true, false]);
});

test("after a reset, arrows, projections and the race start afresh", async () => {
  const league = await newLeague({ now: "2031-03-10T12:00:00Z" });
  const [ann, bo] = [await league.join(), await league.join()];
  async function fold(days, annsDay, bosDay) {
    for (let half = 0; half < 2 * days; half += 1) {
      league.advance(719);
      league.earn(ann, annsDay / 2);
      await league.earnAndPoll(bo, bosDay / 2);
    }
  }
  await fold(3, 100, 9000);
  await resetStandings(league.app, ADMIN);
  await fold(0.5, 200, 100);
  expect(await formOf(league, bo.team)).toMatchObject({
    rank: 2,
    movement: null,
    projection: null,
  });
  await fold(2, 200, 100);
  // From midnight on the 16th, 16 days are left.
  expect((await formOf(league, ann.team)).projection.expected).toBe(500 + 16 * 200);
  const board = await scoreboardOf(league);
  const { times, lines } = await loadTeamRace(league.app.db, board, board.teams, "points");
  expect(new Date(times[0])).toEqual(new Date("2031-03-13T00:00:00Z"));
  expect(Math.max(...lines.get(bo.team.id))).toBeLessThanOrEqual(250);

  await league.tickAt("2031-04-05T00:00:00Z");
  const { db } = league.app;
  const past = await loadScoreboard(db, await loadStatus(league.app), "2031-03");
  const race = await loadTeamRace(db, past, past.teams, "points");
  expect(race.times[0]).toBe(times[0]);
  expect(Math.max(...race.lines.get(bo.team.id))).toBe(250);
  const { chosen } = await loadComparison(league.app, "2031-03", [], "multiplied");
  expect(chosen.map(({ values }) => Math.max(...values))).toEqual([500, 250]);
});

test("a deduction that is undone leaves the last 24 hours as they were", async () => {
  const league = await newLeague();
  const ann = await league.join();
  await league.earnAndPoll(ann, 5000);
  league.advance(2 * 24 * 60);
  await league.earnAndPoll(ann, 300);
  await league.adjust(ann, { points: -5000 });
  expect(await formOf(league, ann.team)).toMatchObject({ lastDay: 300, today: 300 });
  await league.adjust(ann, { points: 5000 });
  expect(await formOf(league, ann.team)).toMatchObject({ lastDay: 300, today: 300 });
});

test("between months the home page stops tallying, and starts again at the opening", async () => {
  const league = await newLeague({ now: "2031-03-31T12:00:00Z" });
  const { app } = league;
  await league.earnAndPoll(await league.join(), 10);
  await league.tickAt("2031-04-02T00:00:00Z");
  async function read() {
    const before = countStatements(app.db);
    const { board } = await loadFeatured(app);
    return { month: board.window.month, statements: countStatements(app.db) - before };
  }
  const first = await read();
  expect(await read()).toEqual({ month: "2031-03", statements: first.statements - 2 });
  await league.tickAt("2031-04-03T00:00:00Z");
  expect((await read()).month).toBe("2031-04");
});
