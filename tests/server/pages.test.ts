import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { applyToJoin } from "@/lib/league/requests/submit";
import { updateTeam } from "@/lib/league/teams/edit";
import { asAdmin } from "../support/actions";
import { fillLeague } from "../support/busy-league";
import { ADMIN } from "../support/league";
import { startServer, visibleText } from "../support/server";
import { newLeague } from "../support/vitest";

async function setUp() {
  const league = await newLeague();
  const people = await fillLeague(league);
  const server = await startServer(league, {
    STATS_ENABLED: "false",
    ENABLE_LARS_HARDWARE_UPDATE: "false",
  });
  return { league, server, shown: async (path) => visibleText(await server.text(path)), ...people };
}

test("the next read on any instance shows a write from any process; 200 readers cause one render", async () => {
  const { league, server, shown } = await setUp();
  const second = await startServer(league);
  const outcome = async (init) => (await server.get("/", init)).headers.get("x-cache");
  await second.text("/");
  expect([await outcome(), await outcome()]).toEqual(["miss", "hit"]);

  await updateTeam(league.app, ADMIN, 1, { name: "Renamed" });
  const replies = await Promise.all(Array.from({ length: 200 }, () => server.get("/")));
  expect(replies.filter((reply) => reply.headers.get("x-cache") === "miss")).toHaveLength(1);
  for (const reply of replies) expect(await reply.text()).toContain("Renamed");
  expect(await second.text("/")).toContain("Renamed");

  let isCrowded = true;
  const crowd = Array.from({ length: 16 }, async () => {
    while (isCrowded) await server.text("/folding/teams/1");
  });
  for (const teamName of ["One", "Two", "Three", "Four", "Renamed"]) {
    await updateTeam(league.app, ADMIN, 1, { name: teamName });
    expect(await server.json("/folding/teams/1")).toMatchObject({ teamName });
  }
  isCrowded = false;
  await Promise.all(crowd);
  await server.text("/");

  for (const [path, ...spellings] of [
    ["/", "/?x=1", "/?utm_source=forum&_rsc=1"],
    ["/preview.png", "/preview.png?x=1", "/%70review.png?x=2"],
    ["/hardware?q=a+b", "/hardware?x=1&q=a%20b"],
    ["/folding/teams", "/folding/teams?_=1"],
  ]) {
    await server.text(path);
    for (const spelling of spellings)
      expect((await server.get(spelling)).headers.get("x-cache"), spelling).toBe("hit");
  }

  const { headers } = await asAdmin(server);
  league.advance(1);
  const asSignedIn = await server.get("/", { headers });
  expect([asSignedIn.headers.get("x-cache"), asSignedIn.headers.get("set-cookie")]).toEqual([
    "miss",
    null,
  ]);
  expect((await server.get("/admin", { headers })).headers.get("x-cache")).toBeNull();
  expect(await shown("/me")).toContain("Sign in");
});

test("unknown ids and impossible dates give a helpful 404, which is not kept", async () => {
  const { server } = await setUp();
  const pages = [
    "/teams/99",
    "/teams/1x",
    "/participants/99999999999",
    "/participants/1?day=2031-02-30",
    "/teams/1?month=2099-01",
    "/results/2031/13",
    "/results/2020/01",
    "/results/2031/03?revision=9",
    "/hardware/99",
    "/nothing",
  ];
  for (const path of [...pages, ...pages]) {
    const reply = await server.get(path);
    expect([path, reply.status, reply.headers.get("x-cache") === "hit"]).toEqual([
      path,
      404,
      false,
    ]);
    expect(visibleText(await reply.text()), path).toContain("Current standings");
  }
  for (const path of [
    "/teams/99/badge.svg",
    "/teams/1/other",
    "/export/teams.csv?month=March",
    "/participants/1/history.csv?day=x",
  ])
    expect((await server.get(path)).status).toBe(404);
  for (const path of ["/teams/%zz", "/folding/teams/%zz"])
    expect((await server.get(path)).status).toBe(400);
});

test("the oldest request is still listed, on a later page", async () => {
  const { league, server, shown, ann } = await setUp();
  await applyToJoin(league.app, "a", {
    ...league.donor(),
    displayName: "Newcomer",
    hardwareId: ann.hardware.id,
    teamId: ann.team.id,
    categoryKey: "WILDCARD",
  });
  await league.rows(`insert into requests (kind, state, immediate, fields, after, created_at, updated_at)
    select kind, 'withdrawn', immediate, fields, after, created_at, updated_at
    from (select * from requests order by id desc limit 1) as newest, generate_series(1, 50)`);
  expect(await server.text("/requests")).toContain('href="/requests?page=2"');
  expect(await shown("/requests")).not.toContain("Request 1,");
  expect(await shown("/requests?page=2")).toContain("Request 1,");
  expect((await server.get("/requests?page=3")).status).toBe(404);
});

test("history.csv loads no standings, and each page's Compare button names its subject", async () => {
  const { league, server } = await setUp();
  for (const kind of ["team", "participant"]) {
    expect(await server.text(`/${kind}s/2`)).toMatch(
      new RegExp(`<a class="button" href="/compare\\?${kind}=2">Compare</a>`),
    );
    expect((await server.get(`/${kind}s/99/history.csv`)).status).toBe(404);
  }
  // A sheet needs the categories, and a history does not.
  await league.breakTable("categories");
  for (const kind of ["team", "participant"]) {
    expect((await server.get(`/${kind}s/1/badge.svg`)).status).toBe(500);
    expect((await server.get(`/${kind}s/1/history.csv`)).status).toBe(200);
  }
});

test("pages say when data is held, stale, provisional or estimated, and count down between months", async () => {
  const { league, shown, ann } = await setUp();
  expect(await shown("/")).toMatch(/1 unusually large gain is held.*Bo Gain held/);
  league.advance(180);
  expect(await shown("/")).toContain("These figures are stale");
  league.earn(ann, 100_000);
  await league.tickAt("2031-05-01T12:00:00Z");
  expect(await shown("/")).toMatch(
    /Provisional result April 2031.*May 2031 opens in 1 d 12 h.*Ann Estimated/,
  );
  await league.tickAt("2031-05-02T00:00:00Z");
  expect(await shown("/")).toContain("Final result April 2031");
  expect(await shown("/results/2031/04")).toContain("A gain on hold, not counted, for Bo.");
});

test("results, explanations, rules, exports and badges show the ledger's figures", async () => {
  const { server, shown } = await setUp();
  expect(await shown("/results")).toMatch(/March 2031 Red .*3,529.*Hall of fame/);
  expect([await shown("/results/2031/03"), await shown("/results/2031/3?revision=1")]).toEqual([
    expect.stringContaining("3,529"),
    expect.stringMatching(/Earlier revision.*3,504/),
  ]);
  expect(await shown("/participants/1?month=2031-03")).toMatch(
    /1,001 points ×2.50 on Card \d.*2,503.*Adjustment: A test.* 25 .*Score for Red.*2,528/,
  );
  expect(await shown("/teams/1")).toMatch(/Ahead by \d.*Past placings.*March 2031 1st of 2/);
  expect(await shown("/rules")).toMatch(/on the 3rd.*above both 1,000,000 points and 5 times/);
  expect(await shown("/results/2031/03/share")).toContain("[td]Red[/td][td]3,529[/td]");

  const csv = async (path) => parse(await server.text(path), { columns: true });
  expect(await csv("/export/teams.csv?month=2031-03")).toMatchObject([
    { team: "Red", multiplied_points: "3529" },
    { team: "Blue", gap_to_leader: "2528" },
  ]);
  expect(await csv("/export/participants.csv")).toMatchObject([
    { participant: "Ann", points: "400" },
    { participant: "Bo" },
    { participant: "Cy", retired: "true" },
  ]);
  for (const path of ["/export/history.csv?month=2031-03", "/teams/1/history.csv?month=2031-03"]) {
    expect((await csv(path)).reduce((sum, row) => sum + Number(row.multiplied_points), 0)).toBe(
      path.includes("teams") ? 3529 : 4530,
    );
  }
  expect(await server.text("/teams/1/badge.svg")).toContain("Red: 1st, 1,000 points");
  for (const [path, width] of [
    ["/participants/1/badge.png", 420],
    ["/teams/1/preview.png", 1200],
    ["/preview.png", 1200],
  ]) {
    const image = Buffer.from(await (await server.get(path)).arrayBuffer());
    expect([image.toString("latin1", 1, 4), image.readUInt32BE(16)]).toEqual(["PNG", width]);
  }
  expect(await server.text("/teams/1")).toContain(
    `<meta property="og:image" content="${server.url}/teams/1/preview.png"`,
  );
});
