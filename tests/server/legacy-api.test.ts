import { once } from "node:events";
import { get } from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { larsRow } from "@/lib/sources/fake-upstream";
import { contractClient } from "../support/contract";
import { League } from "../support/league";
import { ACCOUNTS, basic, startServer } from "../support/server";

const covered = new Set();
const masked = ({ passkey }) => passkey.slice(0, 8) + "*".repeat(24);
let league, server, api, call;

beforeAll(async () => {
  league = await League.create();
  server = await startServer(league, {
    STATS_ENABLED: "false",
    ROOT_URL: "https://league.example.org",
    READ_ONLY_PASSWORD: "pässword",
  });
  api = await contractClient(server, league, covered);
  call = api.call;
});
afterAll(() => league.close());

async function update(...gains) {
  for (const [user, points] of gains) league.earn(user, points);
  league.advance(60);
  await call("POST", "/stats/manual/update");
}

test.each([
  [
    "/hardware",
    "hardwareName",
    () => api.hardwareRequest({ hardwareName: "A+B 100%" }),
    { multiplier: 0.5 },
    "multiplier",
  ],
  [
    "/teams",
    "teamName",
    () => ({ teamName: "A+B 100%", teamDescription: " ", unknown: 1 }),
    { forumLink: "nope" },
    "forumLink",
  ],
])(
  "%s can be created, found, replaced and deleted",
  async (path, nameField, makeRequest, mistake, field) => {
    const request = makeRequest();
    const created = await api.create(path, request);
    expect(created[nameField]).toBe("A+B 100%");
    expect(created).not.toHaveProperty("teamDescription");
    expect([
      await api.get(`${path}/${created.id}`),
      await api.get(`${path}/fields?${nameField}=a%2Bb+100%25`),
      (await api.get(`${path}/`)).at(-1),
    ]).toEqual([created, created, created]);

    const { headers } = await call("GET", path);
    expect(headers["cache-control"]).toBe("public, max-age=0, s-maxage=45");
    expect((await call("GET", path, undefined, { "if-none-match": headers.etag })).status).toBe(
      304,
    );
    expect(
      await call("POST", path, { ...request, ...mistake, [nameField]: "a+b 100%" }),
    ).toMatchObject({
      status: 409,
      body: { conflictingObject: created, conflictingAttributes: [nameField] },
    });
    expect(await call("PUT", `${path}/${created.id}`, { ...request, ...mistake })).toMatchObject({
      status: 400,
      body: { invalidObject: mistake, errors: [expect.stringContaining(field)] },
    });
    expect((await call("PUT", `${path}/${created.id}`, request)).headers.location).toBeUndefined();
    expect(
      await call("PUT", `${path}/${created.id}`, { ...request, [nameField]: "Renamed" }),
    ).toMatchObject({
      status: 200,
      body: { [nameField]: "Renamed" },
      headers: { location: expect.any(String) },
    });
    expect((await call("GET", path, undefined, { "if-none-match": headers.etag })).status).toBe(
      200,
    );

    expect((await call("DELETE", `${path}/${created.id}`)).status).toBe(200);
    for (const [method, body] of [["GET"], ["PUT", {}], ["DELETE"]])
      expect((await call(method, `${path}/${created.id}`, body)).status).toBe(404);
    expect([
      (await call("GET", `${path}/fields?${nameField}=Renamed`)).status,
      (await call("GET", `${path}/fields`)).status,
    ]).toEqual([404, 400]);
  },
);

test("passkeys are clear only for the admin, and never in an error or a cacheable reply", async () => {
  const user = await api.user();
  const { id, request, passkey } = user;
  expect(passkey).toBe(request.passkey);
  for (const path of [`/users/${id}/passkey`, "/users/all/passkey"]) {
    expect(await call("GET", path)).toMatchObject({
      text: expect.stringContaining(passkey),
      headers: { "cache-control": "no-store" },
    });
  }
  expect(
    [
      await api.get(`/users/${id}`),
      (await api.get("/users")).at(-1),
      (await call("PUT", `/users/${id}`, request)).body,
    ].map((reply) => reply.passkey),
  ).toEqual(Array(3).fill(masked(user)));
  expect(
    (await call("PUT", `/users/${id}`, { ...request, userIsCaptain: true })).body,
  ).toMatchObject({ passkey, role: "CAPTAIN" });

  const refusals = [
    await call("POST", "/users", request),
    await call("PUT", `/users/${id}`, { ...request, hardwareId: 9999 }),
    await call("DELETE", `/users/${id}`),
    await call("DELETE", `/teams/${request.teamId}`),
    await call("DELETE", `/hardware/${request.hardwareId}`),
  ];
  expect(refusals).toMatchObject([
    { status: 409, body: { conflictingAttributes: ["foldingUserName", "passkey"] } },
    { status: 400, body: { errors: [expect.stringContaining("hardwareId")] } },
    { status: 400 },
    { status: 409, body: { usedBy: [{ id }] } },
    { status: 409, body: { usedBy: [{ id }] } },
  ]);
  expect(refusals.filter(({ text }) => text.includes(passkey))).toEqual([]);
});

test("a user is refused for each broken rule", async () => {
  const { team } = await api.user();
  const cases = [
    { foldingUserName: "a b" },
    { passkey: "a".repeat(33) },
    { displayName: "" },
    { category: "CPU" },
    { category: "AMD_GPU" },
    { teamId: team.id },
    { teamId: 0 },
    { foldingUserName: "unknown" },
  ];
  for (const mistake of cases)
    expect(
      (await call("POST", "/users", await api.userRequest(mistake))).status,
      JSON.stringify(mistake),
    ).toBe(400);
  league.upstream.fault = () => "html";
  expect((await call("POST", "/users", await api.userRequest())).status).toBe(400);
  league.upstream.fault = () => undefined;
});

test("scores, offsets, retirements, results, resets and history", async () => {
  const ann = await api.user({ userIsCaptain: true });
  const bo = await api.user({ teamId: ann.team.id, category: "WILDCARD" });
  await call("POST", "/results/manual/save");
  expect((await call("GET", "/results/result/2031/03")).status).toBe(404);

  await update([ann, 100], [bo, 300]);
  await update([ann, 50]);
  league.earn(ann, 5);
  await call("PATCH", `/stats/users/${ann.id}`, { multipliedPointsOffset: 20, unitsOffset: -1 });
  expect(await api.get(`/stats/users/${ann.id}`)).toMatchObject({
    points: 165,
    multipliedPoints: 330,
    units: 2,
    rankInTeam: 2,
  });
  await call("DELETE", `/users/${bo.id}`);
  const totals = { totalPoints: 465, totalMultipliedPoints: 930, totalUnits: 3 };
  const { competitionSummary, teams } = await api.get("/stats");
  expect([competitionSummary, await api.get("/stats/summary")]).toEqual([totals, totals]);
  expect(teams[0]).toMatchObject({
    captainName: ann.displayName,
    rank: 1,
    activeUsers: [{ rankInTeam: 1 }],
    retiredUsers: [{ multipliedPoints: 600, rankInTeam: 2 }],
  });
  const boards = {
    teamLeaderboard: await api.get("/stats/leaderboard"),
    userCategoryLeaderboard: await api.get("/stats/category"),
  };
  expect(
    boards.teamLeaderboard
      .map(({ rank, diffToLeader, diffToNext }) => [rank, diffToLeader, diffToNext])
      .slice(0, 3),
  ).toEqual([
    [1, 0, 0],
    [2, 930, 930],
    [2, 930, 0],
  ]);
  expect(Object.keys(boards.userCategoryLeaderboard)).toEqual([
    "AMD_GPU",
    "NVIDIA_GPU",
    "WILDCARD",
  ]);

  const points = async (path) =>
    (await api.get(`/historic/${path}`)).map((bucket) => bucket.points);
  const history = async () =>
    Promise.all(
      [`users/${ann.id}`, `teams/${ann.team.id}`].flatMap((who) =>
        ["2031/03/10", "2031/3", "2031"].map((when) => points(`${who}/${when}`)),
      ),
    );
  const expected = [[0, 100, 65], [165], [165], [0, 400, 65], [465], [465]];
  expect(await history()).toEqual(expected);
  expect((await api.get(`/historic/users/${ann.id}/2031/3/10`))[1].dateTime).toEqual({
    date: { year: 2031, month: 3, day: 10 },
    time: { hour: 13, minute: 0, second: 0, nano: 0 },
  });
  expect([await points(`users/${ann.id}/1999`), await points(`users/${ann.id}/2040/1/1`)]).toEqual([
    [],
    [],
  ]);
  expect((await call("GET", `/historic/users/${ann.id}/2031`)).headers["cache-control"]).toBe(
    "public, max-age=0, s-maxage=45",
  );

  await call("POST", "/results/manual/save");
  await call("POST", "/stats/manual/reset");
  expect(await api.get("/results/result/2031/3")).toMatchObject(boards);
  expect(
    (await api.get("/stats")).teams
      .flatMap((team) => [team.teamPoints, ...team.retiredUsers])
      .filter(Boolean),
  ).toEqual([]);
  expect(await history()).toEqual(expected);
});

test("change requests", async () => {
  const { id: userId, request: was, passkey } = await api.user();
  const request = (more) => ({
    userId,
    existingPasskey: passkey,
    foldingUserName: was.foldingUserName,
    passkey,
    hardwareId: was.hardwareId,
    liveStatsLink: "https://example.org/1",
    immediate: true,
    ...more,
  });
  const ask = (more) => call("POST", "/changes", request(more), {});
  for (const mistake of [
    { userId: 9999 },
    { existingPasskey: "x" },
    { liveStatsLink: "" },
    { liveStatsLink: "x" },
    { passkey: "b".repeat(32) },
    { hardwareId: 9999 },
  ]) {
    expect(await ask(mistake), JSON.stringify(mistake)).toMatchObject({
      status: 400,
      text: expect.not.stringContaining(passkey),
    });
  }
  const first = await api.create("/changes", request());
  expect(first).toMatchObject({
    state: "REQUESTED_NOW",
    previousUser: { passkey },
    newUser: { passkey, liveStatsLink: "https://example.org/1" },
  });
  expect([await api.get(`/changes/${first.id}`), await api.get("/changes/passkey")]).toEqual([
    first,
    [first],
  ]);
  expect(await ask()).toMatchObject({ status: 409, text: expect.not.stringContaining(passkey) });
  const [second, third] = [
    (await ask({ liveStatsLink: "https://example.org/2", immediate: false })).body,
    (await ask({ liveStatsLink: "https://example.org/3" })).body,
  ];
  expect(second.state).toBe("REQUESTED_NEXT_MONTH");

  const decide = ({ id }, how) => call("PUT", `/changes/${id}/${how}`);
  const decided = [
    await decide(first, "approve/immediate"),
    await decide(second, "approve/next"),
    await decide(third, "reject"),
  ];
  expect(decided.map(({ body }) => body.state)).toEqual([
    "COMPLETED",
    "APPROVED_NEXT_MONTH",
    "REJECTED",
  ]);
  expect((await api.get(`/users/${userId}`)).liveStatsLink).toBe("https://example.org/1");
  expect(await decide(first, "reject")).toMatchObject({
    status: 400,
    body: { error: expect.any(String) },
  });

  const ids = async (query) => (await api.get(`/changes${query}`)).map(({ id }) => id);
  expect([await ids(""), await ids("?state=rejected,Completed,x"), await ids("?state=x")]).toEqual([
    [first.id, second.id, third.id],
    [first.id, third.id],
    [],
  ]);
  expect((await call("GET", "/changes")).text).not.toContain(passkey);
  league.advance(40 * 24 * 60);
  expect(
    [await ids("?numberOfMonths=1"), await ids("?numberOfMonths=2")].map((list) => list.length > 1),
  ).toEqual([false, true]);
  await call("DELETE", `/users/${userId}`);
  expect((await decide(second, "approve/immediate")).status).toBe(404);
});

test("LARS, caches, login and health", async () => {
  league.upstream.larsRows = [
    larsRow("b", "AMD", 50, { gpu_handicap: 2 }),
    larsRow("A", "Nvidia", 100, { gpu_handicap: 1 }),
  ];
  for (const path of ["/debug/lars", "/debug/caches"])
    expect(
      (await call("POST", path, undefined, { ...basic(), "content-type": "text/plain" })).status,
    ).toBe(200);
  expect((await api.get("/hardware")).slice(-2)).toMatchObject([
    { hardwareName: "A" },
    { hardwareName: "b", multiplier: 2, hardwareMake: "AMD" },
  ]);
  const logins = [
    basic(),
    basic(ACCOUNTS.READ_ONLY_USER, "pässword"),
    basic("admin", "wrong"),
    { authorization: "Basic !" },
    {},
  ];
  const statuses = [];
  for (const { authorization } of logins)
    statuses.push(
      (await call("POST", "/login/admin", { encodedUserNameAndPassword: authorization }, {}))
        .status,
    );
  expect(statuses).toEqual([200, 403, 401, 400, 400]);
  expect((await call("GET", "/actuator/health")).status).toBe(200);
});

test("errors come in the documented order", async () => {
  const unknown = await server.api("GET", "/nothing");
  expect([unknown.status, unknown.headers.get("location"), await unknown.text()]).toEqual([
    303,
    "https://league.example.org",
    "",
  ]);
  expect((await server.api("PATCH", "/teams", {})).status).toBe(405);
  expect(
    (await server.api("OPTIONS", "/teams")).headers.get("access-control-allow-headers"),
  ).toContain("Authorization");
  const viewer = basic(ACCOUNTS.READ_ONLY_USER, "pässword");
  const cases = [
    [415, "PUT", "/teams/x", {}, { "content-type": "text/plain" }],
    [401, "PUT", "/teams/x", {}, {}],
    [401, "PUT", "/teams/x", {}, { authorization: "Bearer x" }],
    [403, "PUT", "/teams/x", {}, viewer],
    [400, "PUT", "/teams/1"],
    [400, "POST", "/hardware", { multiplier: "many" }],
    [400, "GET", "/historic/users/1/2031/13"],
    [400, "GET", "/historic/teams/1/2031/2/29"],
    [400, "GET", "/results/result/year/1"],
    [404, "GET", "/historic/users/9999/2031"],
    [404, "GET", "/stats/users/-1"],
    [404, "PATCH", "/stats/users/9999", {}],
    [200, "GET", "/teams", undefined, basic("nobody", "ignored")],
  ];
  for (const [status, ...request] of cases)
    expect((await call(...request)).status, JSON.stringify(request)).toBe(status);
  for (const [method, path] of [
    ["GET", "/users/x"],
    ["PUT", "/teams/x"],
    ["DELETE", "/teams/99999999999"],
    ["GET", "/changes?numberOfMonths=x"],
  ]) {
    expect(await call(method, path)).toMatchObject({
      status: 400,
      text: expect.stringContaining("not a valid format"),
    });
  }
  await league.rows("alter table teams rename to teams_away");
  expect((await call("POST", "/teams", { teamName: "X" })).status).toBe(500);
  await league.rows("alter table teams_away rename to teams");
});

test("an offer of HTTP/2, as the Java client makes, is answered in HTTP/1.1", async () => {
  for (const path of ["/teams", "/users/all/passkey"]) {
    const headers = {
      ...basic(),
      connection: "Upgrade, HTTP2-Settings",
      upgrade: "h2c",
      "http2-settings": "AAEAAEAA",
    };
    const [response] = await once(
      get(`${server.url}/folding${path}`, { headers, agent: false }),
      "response",
    );
    expect([response.httpVersion, response.resume().statusCode]).toEqual(["1.1", 200]);
  }
});

test("guessing a password is rate-limited, whatever address the caller claims", async () => {
  const guess = (index) =>
    call("GET", "/users/all/passkey", undefined, {
      ...basic("victim", `guess ${index}`),
      "x-forwarded-for": `192.0.2.${index}`,
    });
  for (let index = 0; index < 10; index += 1) expect((await guess(index)).status).toBe(401);
  expect(await guess(10)).toMatchObject({ status: 429, headers: { "retry-after": "900" } });
});

test("the tests above covered every route", () => {
  const routes = Object.entries(api.document.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  );
  expect(routes.filter((route) => !covered.has(route))).toEqual([]);
  expect(routes).toHaveLength(46);
});
