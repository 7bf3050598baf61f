import { expect, test } from "vitest";
import { requestChange } from "@/lib/league/requests/submit";
import { NOTICE_KINDS } from "@/lib/site/notifications/kinds";
import { updateDiscordSettings } from "@/lib/site/notifications/settings";
import { startReceiver } from "@/tests/support/http";
import { ADMIN, asParticipant } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

async function setUp(kinds = Object.keys(NOTICE_KINDS), now = "2031-03-30T13:00:00Z") {
  const league = await newLeague({ now });
  const discord = await startReceiver();
  league.stops.push(discord.stop);
  const hooks = {
    publicWebhook: `${discord.url}/public/hook-secret`,
    adminWebhook: `${discord.url}/admin/hook-secret`,
  };
  await updateDiscordSettings(league.app, ADMIN, {
    ...hooks,
    ...Object.fromEntries(kinds.map((kind) => [kind, "on"])),
  });
  const [ann, bo] = [
    await league.join({ name: "Ann", team: await league.team("@everyone **A**") }),
    await league.join({ name: "Bo", team: await league.team("B") }),
  ];
  /** What was posted by a tick at this time. */
  async function postsAt(time) {
    await league.tickAt(`${time}:00Z`);
    return discord.received
      .splice(0)
      .map(({ url, json }) => `${url.split("/")[1]}: ${json.content}`);
  }
  return { league, discord, ann, bo, postsAt };
}

test("each kind is sent once, to its own hook", async () => {
  const { league, ann, bo, postsAt } = await setUp();
  league.earn(bo, 10);
  expect(await postsAt("2031-03-30T13:55")).toEqual([]);
  league.earn(ann, 20);
  await requestChange(
    league.app,
    asParticipant(ann),
    { liveStatsLink: "https://example.org/" },
    true,
  );
  expect(await postsAt("2031-03-30T14:55")).toEqual([
    "public: **@\u200Beveryone \\*\\*A\\*\\*** takes the lead from **B**.",
    "admin: New request from **Ann**: New live stats link",
  ]);
  expect(await postsAt("2031-03-30T14:57")).toEqual([]);
  expect(await postsAt("2031-03-31T00:55")).toEqual([
    expect.stringMatching(/^public: Standings on 31 Mar 2031\n`1`.* 20\n`2` \*\*B\*\* 10$/),
  ]);
  league.earn(ann, 1);
  expect(await postsAt("2031-03-31T14:55")).toEqual([
    "public: **Bo** has earned no points for 24 hours.",
  ]);
  expect(await postsAt("2031-04-01T00:00")).toEqual([
    expect.stringContaining("public: March 2031 goes to"),
  ]);
  league.earn(ann, 1);
  league.earn(bo, 900_000_000);
  expect(await postsAt("2031-04-03T00:00")).toEqual([
    expect.stringContaining("**April 2031** is open"),
    expect.stringContaining("admin: A gain of 900,000,000 points by **Bo** is on hold"),
  ]);
  league.upstream.fault = () => "html";
  await postsAt("2031-04-03T00:55");
  expect(await postsAt("2031-04-03T01:55")).toEqual([
    expect.stringContaining("admin: Folding@home is failing for 2 of 2"),
  ]);
});

test("a failure is retried after Retry-After, touches no score, and never shows the URL", async () => {
  const { league, discord, ann, postsAt } = await setUp(["result"]);
  discord.reply = () => ({ status: 429, headers: { "retry-after": "600" } });
  league.earn(ann, 5);
  expect(await postsAt("2031-04-01T00:00")).toHaveLength(1);
  expect((await league.result("2031-03")).totals.points).toBe(5);
  discord.reply = () => ({ status: 204 });
  expect(await postsAt("2031-04-01T00:09")).toEqual([]);
  await league.tickAt("2031-04-01T00:10:00Z");
  expect(discord.received).toMatchObject([
    { status: 204, json: { allowed_mentions: { parse: [] } } },
  ]);
  expect(JSON.stringify([await league.dump(), league.logs])).not.toContain("hook-secret");
});

test("catching up after months sends one message", async () => {
  const { league, ann, postsAt } = await setUp();
  league.earn(ann, 1000);
  expect(await postsAt("2031-07-10T09:00")).toEqual([
    expect.stringMatching(/^public: Standings on 10 Jul 2031[^]*10$|^public: Standings on 10 Jul/),
  ]);
  expect(await postsAt("2031-07-10T09:05")).toEqual([]);
});

test("many notices are packed into messages within the limit, one a minute", async () => {
  const { league, postsAt } = await setUp(["idle"], "2031-03-10T12:00:00Z");
  for (let index = 0; index < 25; index += 1)
    await league.join({ displayName: `${index}`.padEnd(100, "x") });
  const posts = [
    await postsAt("2031-03-11T12:55"),
    await postsAt("2031-03-11T12:55"),
    await postsAt("2031-03-11T12:56"),
  ];
  expect(posts.map((batch) => batch.length)).toEqual([1, 0, 1]);
  expect(posts.flat().every((post) => post.length <= 2000 + "public: ".length)).toBe(true);
  expect(posts.join().match(/no points/g)).toHaveLength(27);
});

test("a tick works out no standings while nothing has changed", async () => {
  const { league, ann, postsAt } = await setUp();
  league.earn(ann, 5);
  await postsAt("2031-03-31T00:55");
  league.app.log.sql.level = "debug";
  const readsScores = () =>
    league.logs.splice(0).some((line) => /monthly_totals|"entries/.test(line));
  for (const minute of ["00:56", "01:10", "01:40"]) await postsAt(`2031-03-31T${minute}`);
  expect(readsScores()).toBe(false);
  await league.team("A write");
  await postsAt("2031-03-31T01:41");
  expect(readsScores()).toBe(true);
});
