import { expect, test } from "vitest";
import { toSnapshot } from "@/cli/reporter/report";
import { viewOfV8 } from "@/cli/reporter/v8-view";
import { requestChange } from "@/lib/league/requests/submit";
import { listInbox } from "@/lib/review/inbox";
import { dismissNotice } from "@/lib/review/notices";
import { receiveSnapshot } from "@/lib/rigs/receive";
import { createRig } from "@/lib/rigs/tokens";
import { NOTICE_KINDS } from "@/lib/site/notifications/kinds";
import { newestMessage } from "@/lib/site/notifications/outbox";
import { sendTestMessage, withLink } from "@/lib/site/notifications/send";
import { updateDiscordSettings } from "@/lib/site/notifications/settings";
import { saveSiteSettings } from "@/lib/site/settings/save";
import { version } from "@/package.json";
import { v8State } from "@/tests/support/fah-clients";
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

test("what was announced and is withdrawn is taken back, and history is never announced", async () => {
  const { league, ann, bo, postsAt } = await setUp(["lead", "highlights", "result"]);
  const LEAD = "**B** takes the lead from **@\u200Beveryone \\*\\*A\\*\\***.";
  const about = (verdict, news) =>
    `Scores were corrected, and this news of 30 Mar 2031 ${verdict}: ${news}`;
  const MILESTONE = "**Bo** reaches 1 million raw points in the league.";
  league.earn(ann, 10);
  await postsAt("2031-03-30T13:55");
  league.earn(bo, 1_000_000);
  expect(await postsAt("2031-03-30T14:55")).toEqual([`public: ${LEAD}`]);
  expect(await postsAt("2031-03-31T00:00")).toEqual([`public: ${MILESTONE}`]);

  await league.adjust(bo, { mode: "set", points: 0 });
  expect(await postsAt("2031-03-31T00:01")).toEqual([
    `public: ${about("no longer stands", MILESTONE)}\n\n${about("no longer stands", LEAD)}`,
  ]);
  await league.adjust(bo, { points: 1_000_000 });
  expect((await postsAt("2031-03-31T00:02")).join()).toContain(about("stands after all", LEAD));

  // As after an upgrade, which finds the same news under no key that the outbox knows.
  await league.rows(
    "with sent as (delete from outbox) delete from settings where key = 'happenings'",
  );
  expect(await postsAt("2031-03-31T00:03")).toEqual([]);

  expect((await postsAt("2031-04-01T00:00")).join()).toContain("March 2031 goes to **B**");
  await league.adjust(ann, { month: "2031-03", points: 2_000_000 });
  expect((await postsAt("2031-04-01T00:01")).join()).toContain("March 2031 now goes to **@");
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
    expect.stringMatching(/^public: Standings on 10 Jul 2031\n/),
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

test("a message names its sender, waits for Discord's verdict and links to its page", async () => {
  const { league, discord, ann, bo, postsAt } = await setUp();
  const { app } = league;
  await updateDiscordSettings(app, ADMIN, {
    publicWebhook: `${discord.url}/public/hook-secret?thread_id=12&wait=false`,
    result: "on",
    idle: "on",
    request: "on",
  });
  await sendTestMessage(app, ADMIN, { hook: "admin" });
  await saveSiteSettings(app, ADMIN, { rootUrl: "https://league.example.org/" });
  await sendTestMessage(app, ADMIN, { hook: "public" });
  expect(
    discord.received.splice(0).map(({ url, headers }) => [url, headers["user-agent"]]),
  ).toEqual([
    ["/admin/hook-secret?wait=true", `DiscordBot (https://folding-league.invalid, ${version})`],
    [
      "/public/hook-secret?thread_id=12&wait=true",
      `DiscordBot (https://league.example.org, ${version})`,
    ],
  ]);
  league.earn(ann, 5);
  league.setTime("2031-03-31T23:00:00Z");
  await requestChange(app, asParticipant(ann), { liveStatsLink: "https://example.org/" }, true);
  expect((await postsAt("2031-04-01T00:00")).join().match(/<.+>/g)).toEqual([
    "<https://league.example.org/results/2031/03>",
    "<https://league.example.org/admin/inbox>",
  ]);
  league.earn(ann, 5);
  await postsAt("2031-04-03T00:00");
  const fresh = await league.join();
  league.earn(bo, 5);
  expect((await postsAt("2031-04-04T00:55")).join()).toContain(
    `<https://league.example.org/participants/${fresh.id}>`,
  );
  const long = withLink("x".repeat(3000), "https://a.test", "/");
  expect([long.length <= 2000, long.endsWith("\n<https://a.test/>")]).toEqual([true, true]);
});

test("a hook that answers 404 is not used again, and the admin is told until it is replaced", async () => {
  const { league, discord, ann, postsAt } = await setUp(["result", "opened"]);
  const { app } = league;
  const told = async () =>
    (await listInbox(app)).filter(({ kind }) => kind === "discord").map(({ id }) => id);
  discord.reply = () => ({ status: 404, body: { message: "Unknown Webhook", code: 10015 } });
  league.earn(ann, 5);
  expect(await postsAt("2031-04-01T00:00")).toHaveLength(1);
  expect(await postsAt("2031-04-03T00:00")).toEqual([]);
  await expect(sendTestMessage(app, ADMIN, { hook: "public" })).rejects.toThrow(
    "No public webhook",
  );
  await expect(sendTestMessage(app, ADMIN, { hook: "admin" })).rejects.toThrow("was removed");
  expect(await told()).toEqual(["discord-public", "discord-admin"]);
  expect(JSON.stringify([await league.dump(), league.logs])).not.toContain("hook-secret");

  discord.received.length = 0;
  discord.reply = () => ({ status: 200, body: { id: "1" } });
  await dismissNotice(app, ADMIN, "discord-admin");
  await updateDiscordSettings(app, ADMIN, { publicWebhook: `${discord.url}/new/x`, opened: "on" });
  expect(await told()).toEqual([]);
  expect(await postsAt("2031-04-03T00:01")).toEqual([
    expect.stringContaining("new: **April 2031** is open"),
  ]);
});

test("a forum channel's refusal is explained, and only an admin can test", async () => {
  const { league, discord, ann, postsAt } = await setUp(["result"]);
  const { app } = league;
  discord.reply = ({ url }) => ({ status: 400, body: { message: url, code: 220001 } });
  league.earn(ann, 5);
  await postsAt("2031-04-01T00:00");
  expect((await newestMessage(app.db)).failure).toMatch(/forum channel.*\?thread_id=/);
  await expect(sendTestMessage(app, ADMIN, { hook: "public" })).rejects.toThrow("forum channel");
  await expect(sendTestMessage(app, ADMIN, { hook: "other" })).rejects.toThrow("Choose a webhook");
  await expect(sendTestMessage(app, asParticipant(ann), { hook: "admin" })).rejects.toMatchObject({
    code: "FORBIDDEN",
  });
  expect(JSON.stringify([await league.dump(), league.logs])).not.toContain("hook-secret");
  discord.reply = () => ({ status: 200 });
  await sendTestMessage(app, ADMIN, { hook: "public" });
  expect((await newestMessage(app.db)).failure).toBeNull();
});

test("a rig that stops is told of, but not one that only lost the site for a while", async () => {
  const { league, ann, postsAt } = await setUp(["rig"]);
  const token = await createRig(league.app, asParticipant(ann), { name: "Desk" });
  async function report() {
    const { now } = league;
    const view = viewOfV8(v8State({ user: "Ann", passkey: ann.passkey, now }), now);
    await receiveSnapshot(league.app, token, Response.json(toSnapshot(view, [], token)).body);
  }
  await report();
  expect(await postsAt("2031-03-30T15:00")).toEqual([]);
  league.advance(1);
  await report();
  for (const time of ["15:05", "15:35"]) expect(await postsAt(`2031-03-30T${time}`)).toEqual([]);
  expect(await postsAt("2031-03-30T15:40")).toEqual([expect.stringMatching(/^admin.*offline/)]);
});
