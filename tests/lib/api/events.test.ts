import { expect, test } from "vitest";
import { createAccount } from "@/lib/access/accounts";
import { apiClient } from "@/tests/support/api";
import { fillEvents } from "@/tests/support/busy-events";
import { TEAM } from "@/tests/support/events";
import { ADMIN } from "@/tests/support/league";
import { basic } from "@/tests/support/server";
import { newLeague } from "@/tests/support/vitest";

const EVENT = {
  name: "Spring Fold",
  startsAt: "2031-03-11T01:00:00+01:00",
  endsAt: "2031-03-14T00:00:00Z",
  source: { kind: "folding", team: TEAM },
  entry: "sign-up",
  minimums: { points: 100, units: 1, activeDays: 1 },
};

test("an admin starts an event and signs people up, and anyone reads its standings", async () => {
  const league = await newLeague();
  await createAccount(league.app, ADMIN, {
    name: "admin",
    password: "admin-password",
    role: "admin",
  });
  const { call, get } = apiClient(league.app);
  const post = (path, body, headers = basic()) =>
    call("POST", path, { headers, body: JSON.stringify(body) });
  const { donorFile } = league.upstream;
  async function fileAt(time, gains) {
    for (const [name, points] of Object.entries(gains)) donorFile.earn(TEAM, name, points);
    donorFile.publish(new Date(`2031-03-11T${time}Z`));
    await league.tickAt(`2031-03-11T${time}:30Z`);
  }

  for (const path of ["/events", "/events/1/entrants"])
    expect((await post(path, EVENT, {})).status).toBe(401);
  for (const fault of [
    { startsAt: "2031-03-11 00:00" },
    { endsAt: EVENT.startsAt },
    { source: { kind: "folding" } },
    { entry: "all" },
    { minimums: { activeDays: 4 } },
  ])
    expect(await post("/events", { ...EVENT, ...fault })).toMatchObject({
      status: 400,
      body: { code: "INVALID" },
    });
  expect(await post("/events", EVENT)).toMatchObject({
    status: 201,
    body: {
      id: 1,
      state: "upcoming",
      startsAt: "2031-03-11T00:00:00.000Z",
      minimums: EVENT.minimums,
      source: EVENT.source,
    },
  });

  await fileAt("00:10", { Ann: 1000 });
  const signUp = async (body) => (await post("/events/1/entrants", body)).body;
  expect(await signUp({ name: "ann" })).toMatchObject({ error: 'Did you mean "Ann"?' });
  expect(await signUp({ name: "Ann" })).toEqual({ entrantId: 1, status: "found" });
  expect(await signUp({ name: "Bo" })).toMatchObject({ status: "waiting" });
  expect(await signUp({ name: "ann", exact: true })).toMatchObject({ status: "waiting" });
  await fileAt("01:10", { Ann: 99, Bo: 100, Bystander: 500 });
  expect(await get("/events/1/standings?limit=2")).toMatchObject({
    total: 3,
    rows: [
      { rank: 1, name: "Bo", points: 100, units: 1, activeDays: 1, qualified: true },
      { rank: 2, name: "Ann", points: 99, units: 1, activeDays: 1, qualified: false },
    ],
  });
});

test("groups, searches, revisions, an entrant, the feed and the draw can be read", async () => {
  const league = await newLeague();
  const { closed, running } = await fillEvents(league);
  const { call, get } = apiClient(league.app);
  const ranks = async (path) =>
    (await get(path)).rows.map(({ rank, name, points }) => `${rank} ${name} ${points}`);
  expect((await running.inbox()).map(({ kind }) => kind)).toEqual(["hold", "claim"]);
  expect((await get("/events")).items).toMatchObject([
    {
      state: "running",
      seriesId: 1,
      groups: [
        { name: "East", points: 6400 },
        { name: "West", points: 2000 },
      ],
    },
    { state: "final", totals: { entrants: 4, qualified: 3, points: 10_125 } },
  ]);
  expect(await ranks("/events/2/standings?group=West")).toEqual(["2 Eli 2000", "3 Newcomer 0"]);
  expect(await ranks("/events/1/standings?search=FA")).toEqual(["3 Fay 1525"]);
  await closed.rule("Dee", "disqualification");
  expect(await ranks("/events/1/standings?limit=1&offset=1")).toEqual(["2 Fay 1525"]);
  expect(await ranks("/events/1/standings?limit=1&revision=1")).toEqual(["1 Dee 6100"]);

  const { id } = (await running.entered("Dee")).entrant;
  expect(await get(`/events/2/entrants/${id}`)).toMatchObject({
    rank: 1,
    group: "East",
    activeDays: 1,
    outlook: { verdict: "open" },
  });
  expect((await get("/events/1/feed")).items.map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(["start", "ruling", "result", "draw"]),
  );
  expect((await get("/events/1/draws")).items).toMatchObject([
    {
      listPath: "/events/1/draw-1.txt",
      pools: [{ name: "Gold", winners: [{ name: "Dee" }] }, { name: "Silver" }],
    },
  ]);
  for (const [path, status] of [
    ["/events/9", 404],
    [`/events/1/entrants/${id}`, 404],
    ["/events/1/standings?revision=9", 404],
    ["/events/2/standings?group=South", 400],
  ])
    expect((await call("GET", path)).status, path).toBe(status);
});
