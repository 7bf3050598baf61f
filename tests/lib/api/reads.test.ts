import { afterAll, beforeAll, expect, test } from "vitest";
import { sumScores } from "@/lib/scoring/score";
import { apiClient } from "../../support/api";
import { fillLeague } from "../../support/busy-league";
import { League } from "../../support/league";
import { newLeague } from "../../support/vitest";

let league, api, ann, bo, cy;

beforeAll(async () => {
  league = await League.create();
  ({ ann, bo, cy } = await fillLeague(league));
  api = apiClient(league.app);
});
afterAll(() => league.close());

const ranks = ({ rows }) =>
  rows.map((row) => [row.rank, row.name ?? row.displayName, row.score.multiplied]);

test("standings give the featured month's teams, with those who left", async () => {
  const standings = await api.get("/standings");
  expect(standings).toMatchObject({
    month: "2031-04",
    state: "running",
    estimated: false,
    endsAt: "2031-05-01T00:00:00.000Z",
    total: 2,
  });
  expect(ranks(standings)).toEqual([
    [1, "Red", 1000],
    [2, "Blue", 400],
  ]);
  expect(standings.rows[1]).toMatchObject({
    gapToLeader: 600,
    members: [{ participantId: bo.id }],
    retired: [{ participantId: cy.id }],
  });
  expect(await api.get("/standings?month=2031-03")).toMatchObject({
    month: "2031-03",
    state: "final",
  });
});

test("participants are ranked among those who pass the filters, and a page keeps its ranks", async () => {
  const board = async (query) => ranks(await api.get(`/standings/participants?${query}`));
  expect(await board("")).toEqual([
    [1, "Ann", 1000],
    [2, "Bo", 0],
  ]);
  expect(await board("category=NVIDIA_GPU")).toEqual([[1, "Bo", 0]]);
  expect(await board(`team=${ann.team.id}`)).toEqual([[1, "Ann", 1000]]);
  expect(await board(`team=${ann.team.id}&category=NVIDIA_GPU`)).toEqual([]);
  expect(await board("limit=1&offset=1")).toEqual([[2, "Bo", 0]]);
  expect(await api.get("/standings/participants?offset=9")).toMatchObject({
    total: 2,
    limit: 100,
    offset: 9,
    rows: [],
  });
});

test("a month is provisional until it closes, and estimated if its end was missed", async () => {
  const league = await newLeague();
  const api = apiClient(league.app);
  const person = await league.join();
  league.setTime("2031-04-01T05:00:00Z");
  await league.earnAndPoll(person, 5000);
  expect(await api.get("/standings")).toMatchObject({
    month: "2031-03",
    state: "provisional",
    estimated: true,
    rows: [{ estimated: true }],
  });
  expect((await api.get("/standings?month=2031-04")).state).toBe("upcoming");
  await league.tickAt("2031-04-01T06:00:00Z");
  expect((await api.get("/standings")).state).toBe("final");
});

test("an empty league has empty lists", async () => {
  const api = apiClient((await newLeague()).app);
  for (const path of ["/standings", "/standings/participants", "/results", "/participants"])
    expect((await api.get(path)).total, path).toBe(0);
});

test("a result gives its newest revision, or the one asked for", async () => {
  expect(await api.get("/results")).toMatchObject({
    total: 1,
    items: [{ month: "2031-03", revision: 2, kind: "correction", winners: [{ name: "Red" }] }],
  });
  const [newest, first] = [
    await api.get("/results/2031-03"),
    await api.get("/results/2031-03?revision=1"),
  ];
  expect([newest.revision, first.revision]).toEqual([2, 1]);
  expect(first.revisions.map(({ kind }) => kind)).toEqual(["correction", "close"]);
  expect(newest.totals.points - first.totals.points).toBe(10);
  expect(newest.rows).toEqual((await api.get("/standings?month=2031-03")).rows);
  expect(await api.get("/results/2031-03/participants?revision=1&category=WILDCARD")).toMatchObject(
    {
      rows: [{ displayName: "Ann", score: { points: 1001 } }, { displayName: "Cy" }],
    },
  );
});

test("a participant is found by name, and by id even after retiring", async () => {
  const { items } = await api.get("/participants?search=AN");
  expect(items).toMatchObject([
    { id: ann.id, retired: false, team: { name: "Red" }, hardware: { multiplier: 2.5 } },
  ]);
  expect(await api.get(`/participants/${ann.id}`)).toEqual(items[0]);
  expect(await api.get(`/participants/${cy.id}`)).toMatchObject({
    displayName: "Cy",
    retired: true,
    team: null,
  });
});

test("a score's lines add up to the figure in the standings", async () => {
  const { score, stays } = await api.get(`/participants/${ann.id}/score?month=2031-03`);
  expect(stays[0].lines).toMatchObject([
    { kind: "stint", multiplier: 2.5, from: "2031-03-10T12:00:00.000Z", to: null },
    { kind: "adjustment", reason: "A test" },
  ]);
  expect(sumScores(stays[0].lines.map((line) => line.score))).toEqual(score);
  expect(score).toEqual(await league.score(ann, "2031-03"));
  expect((await api.get(`/participants/${bo.id}/score?month=2031-03`)).stays).toMatchObject([
    { team: { name: "Blue" }, retired: false },
    { team: { name: "Red" }, retired: true, total: { points: 1001 } },
  ]);
});

test.each([
  ["/standings?month=March", "month"],
  ["/standings?month=2031-03%00", "month"],
  ["/standings?limit=0", "limit"],
  ["/standings?limit=1001", "limit"],
  ["/standings?limit=1&limit=2", "limit"],
  ["/results?offset=-1", "offset"],
  ["/standings/participants?category=NONE", "category"],
  ["/standings/participants?team=99", "team"],
  ["/results/2031-13", "month"],
  ["/results/2031-03?revision=1.5", "revision"],
  ["/participants?search=%00", "search"],
  ["/participants/ann", "id"],
  ["/participants/%E0%A4%A", "id"],
  ["/participants/99999999999/score", "id"],
])("%s is refused for its %s", async (path, name) => {
  expect(await api.call("GET", path)).toMatchObject({
    status: 400,
    body: { code: "INVALID", error: expect.stringMatching(`^${name}: `) },
  });
});

test.each([
  "/standings?month=2030-01",
  "/results/2031-04",
  "/results/2031-03?revision=3",
  "/participants/99",
  "/participants/99/score",
])("%s does not exist", async (path) => {
  expect(await api.call("GET", path)).toMatchObject({ status: 404, body: { code: "NOT_FOUND" } });
});
