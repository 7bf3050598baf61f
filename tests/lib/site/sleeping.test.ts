import { expect, test } from "vitest";
import { logLevelFollower } from "@/cli/server/timers";
import { countStatements } from "@/db/client";
import { applyToJoin } from "@/lib/league/requests/submit";
import { storeClockState } from "@/lib/ledger/clock-check";
import { takeLease, releaseLease } from "@/lib/platform/jobs/lease";
import { store } from "@/lib/platform/settings/store";
import { createRig } from "@/lib/rigs/tokens";
import { updateDiscordSettings } from "@/lib/site/notifications/settings";
import { larsRow } from "@/lib/sources/fake-upstream";
import { startReceiver } from "@/tests/support/http";
import { inngestFor } from "@/tests/support/inngest";
import { ADMIN, asParticipant } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

async function setUp(now, notices = {}) {
  const league = await newLeague({ now });
  const ann = await league.join();
  league.upstream.larsRows = [larsRow("Top", "Nvidia", 1_000_000)];
  const discord = await startReceiver();
  league.stops.push(discord.stop);
  const hooks = { publicWebhook: discord.url, adminWebhook: discord.url };
  await updateDiscordSettings(league.app, ADMIN, { ...hooks, ...notices });
  const inngest = await inngestFor(league);
  await inngest.cron();

  const body = JSON.stringify({ url: inngest.url });
  const headers = { ...inngest.signedHeaders(body), "x-inngest-sync-kind": "in_band" };
  const sync = await inngest.send(new Request(inngest.url, { method: "PUT", body, headers }));
  const crons = (await sync.json()).functions
    .flatMap(({ triggers }) => triggers)
    .flatMap(({ cron }) => (cron ? [/^TZ=UTC (\d+) (\d+|\*) \* \* \*$/.exec(cron)] : []));

  /** Lets time pass as Inngest would. Gives the minutes in which the database was asked anything. */
  async function pass(minutes) {
    const touched = [];
    for (let left = minutes; left > 0; left -= 1) {
      league.advance(1);
      const { now } = league;
      const before = countStatements(inngest.app.db);
      const fires = ([, minute, hour]) =>
        +minute === now.getUTCMinutes() && (hour === "*" || +hour === now.getUTCHours());
      if (crons.some(fires)) await inngest.cron();
      await inngest.wake(now);
      if (countStatements(inngest.app.db) > before) touched.push(now.toISOString().slice(11, 16));
    }
    return touched;
  }
  const apply = (displayName) =>
    applyToJoin(league.app, displayName, {
      ...league.donor(),
      displayName,
      teamId: ann.team.id,
      categoryKey: "NVIDIA_GPU",
      hardwareId: ann.hardware.id,
    });
  return { league, ann, discord, inngest, pass, apply };
}

test("an idle site's database sleeps for 80% of every hour, a month's end included", async () => {
  const notices = { opened: "on", daily: "on", result: "on", idle: "on", upstream: "on" };
  const { league, ann, discord, pass } = await setUp("2031-03-31T22:00:00Z", notices);
  league.earn(ann, 10);
  const touched = await pass(4 * 60);
  // Neon stays awake for 5 minutes after a query, so this is at most 10 in any hour.
  expect(touched).toEqual(["22:55", "23:55", "00:00", "00:55", "01:55"]);
  expect((await league.result("2031-03")).totals.points).toBe(10);
  expect(discord.received.at(-1).text).toContain("March 2031 goes to");
});

test("an hour costs Inngest 10 executions, and one for each batch", async () => {
  const { inngest, pass } = await setUp("2031-03-10T12:00:00Z");
  inngest.executions = 0;
  await pass(60);
  expect(inngest.executions).toBe(11);
});

test("a boundary poll that fails is retried after 4 and 8 minutes, and then left to the hour", async () => {
  const { league, pass } = await setUp("2031-03-31T23:56:00Z");
  league.upstream.fault = () => ({ status: 403 });
  expect(await pass(60)).toEqual(["00:00", "00:04", "00:08", "00:55"]);
});

test("a request is announced at once, a second one the next minute, and a refused one when Discord allows", async () => {
  const { discord, inngest, pass, apply } = await setUp("2031-03-10T12:00:00Z", { request: "on" });
  const sent = () => discord.received.filter(({ status }) => status < 300).map(({ text }) => text);
  await inngest.afterChange();
  expect(inngest.sleeping).toEqual([]);
  for (const name of ["Bo", "Cy"]) await apply(name).then(inngest.afterChange);
  expect(sent()).toEqual([expect.stringContaining("Bo")]);
  expect(await pass(10)).toEqual(["12:01"]);
  expect(sent()[1]).toContain("Cy");

  const { reply } = discord;
  discord.reply = () => ({ status: 500 });
  await apply("Di").then(inngest.afterChange);
  expect(await pass(4)).toEqual(["12:11", "12:13"]);
  discord.reply = reply;
  expect(await pass(30)).toEqual(["12:17"]);
  expect(sent()[2]).toContain("Di");
});

test("a decision that lets a month close closes it at once", async () => {
  const { league, ann, inngest, pass } = await setUp("2031-03-31T22:50:00Z");
  league.earn(ann, 4_000_000_000);
  await pass(80);
  expect(await league.result("2031-03")).toBeUndefined();
  await league.decide("hold", "accept");
  await inngest.afterChange();
  expect((await league.result("2031-03")).totals.points).toBe(4_000_000_000);
});

test("a cron that comes early, or while another runner is at work, does not lose the hour", async () => {
  const { league, ann, inngest } = await setUp("2031-03-10T12:54:58Z");
  league.earn(ann, 10);
  // The delayed event comes early too.
  await inngest.wake(new Date("2031-03-10T12:55:00Z"));
  await takeLease(league.app, "a caller");
  league.setTime("2031-03-10T12:55:00Z");
  await inngest.wake(league.now);
  await releaseLease(league.app, "a caller");

  // And the caller is back between the poll's event and its first step.
  inngest.beforeStep = (functionId) => functionId === "poll" && takeLease(league.app, "a caller");
  league.advance(1);
  await inngest.wake(league.now);
  await releaseLease(league.app, "a caller");
  expect((await league.score(ann)).points).toBe(0);
  inngest.beforeStep = () => {};
  league.advance(1);
  await inngest.wake(league.now);
  expect((await league.score(ann)).points).toBe(10);
});

test("a clock in doubt is checked every five minutes until it is right", async () => {
  const { league, inngest, pass } = await setUp("2031-03-10T12:00:00Z");
  league.upstream.clock = () => new Date("2031-03-01T00:00:00Z");
  await storeClockState(league.app.db, { trusted: true, doubtedAt: league.now.toISOString() });
  await inngest.cron();
  expect(await pass(12)).toEqual(["12:05", "12:10"]);
  league.upstream.clock = () => league.now;
  expect(await pass(30)).toEqual(["12:15"]);
});

test("with rig warnings on, a rig is watched until it has been silent for 45 minutes", async () => {
  const { league, ann, inngest, pass } = await setUp("2031-03-10T12:00:00Z", { rig: "on" });
  await createRig(league.app, asParticipant(ann), { name: "Desk" });
  await league.rows("update rigs set last_seen_at = '2031-03-10T12:00:00Z'");
  await inngest.afterChange();
  expect(await pass(110)).toEqual(["12:15", "12:30", "12:35", "12:45", "12:55"]);
});

test("the server reads the log levels only while the database is in use", async () => {
  const { app } = await newLeague();
  const follow = logLevelFollower(app);
  await follow();
  const idle = countStatements(app.db);
  await follow();
  expect(countStatements(app.db)).toBe(idle);
  await store(app.db, "log-levels", { stats: "debug" });
  await follow();
  expect(app.log.stats.level).toBe("debug");
});
