// One site and one Inngest server, through one story: each test starts where the last one ended.
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { verifyLedger } from "@/lib/review/verify";
import { updateDiscordSettings } from "@/lib/site/notifications/settings";
import { larsRow } from "@/lib/sources/fake-upstream";
import { Caller } from "../support/actions";
import { boincEvent, startProject } from "../support/boinc-events";
import { PlayedEvent } from "../support/events";
import { startReceiver } from "../support/http";
import { ADMIN, League } from "../support/league";
import { startServer, until } from "../support/server";
import { freePorts, RealInngest } from "./real-inngest";

let league, inngest, server, startSite;
const people = [];

beforeAll(async () => {
  league = await League.create({
    now: "2031-03-31T12:00:00Z",
    env: { COMPETITION_START_DAY: "1" },
  });
  league.upstream.larsRows = [larsRow("Top", "Nvidia", 1_000_000)];
  while (people.length < 3) people.push(await league.join());
  const [PORT] = await freePorts(1);
  inngest = await RealInngest.create(`http://127.0.0.1:${PORT}`);
  league.stops.push(() => inngest.close());
  // At this rate a batch is two people, so a poll has two.
  const env = { ...inngest.env, PORT, UPSTREAM_REQUESTS_PER_SECOND: "0.3" };
  startSite = async () => (server = await startServer(league, env));
  await startSite();
  await inngest.start();
});

afterEach(async ({ task }) => {
  league.upstream.fault = () => undefined;
  if (task.result?.state === "fail")
    console.log(inngest.output.slice(-6000), server.output.slice(-3000));
  expect(await verifyLedger(league.app)).toEqual([]);
});

afterAll(() => league.close());

/** Up to three minutes, for a cron or a server that takes its time. */
const patiently = (check) =>
  until(check)
    .catch(() => until(check))
    .catch(() => until(check));

async function runOf(key) {
  const rows = await league.rows(
    `select status, summary, attempts from job_runs where key = '${key}'`,
  );
  return rows[0];
}

const ended = (key) =>
  patiently(async () => {
    const run = await runOf(key);
    return run && run.status !== "running" && run;
  });

const points = async (month = "2031-03") => (await league.standings(month)).totals.points;

/** Everyone earns 10, and the poll of this hour becomes due. Gives its key. */
function nextPoll(time) {
  for (const person of people) league.earn(person, 10);
  league.setTime(time);
  return `poll:${league.now.toISOString()}`;
}

/** Starts the poll, and returns while its second batch waits for upstream. */
async function halfway(time) {
  const key = nextPoll(time);
  let isWaiting = false;
  league.upstream.fault = ({ url }) => {
    if (isWaiting || !url.includes(people[2].foldingName)) return undefined;
    isWaiting = true;
    return { delayMs: 5000 };
  };
  await inngest.dispatch();
  await patiently(() => isWaiting);
  return key;
}

const READ_ALL = { status: "done", summary: "Read 3 participants.", attempts: 1 };

test("Inngest syncs the app, and accepts its functions", async () => {
  const { status, text } = await until(() =>
    inngest.sent.find(({ path, status }) => path.startsWith("/fn/register") && status === 200),
  );
  expect([status, JSON.parse(text).functions.length]).toEqual([200, 7]);
});

test("the cron starts a poll, and then the chores", async () => {
  const key = nextPoll("2031-03-31T14:55:00Z");
  expect((await server.json("/api/health")).warning).toContain("Jobs have not run");
  inngest.everyMinute = true;
  expect((await inngest.sync()).status).toBe(200);
  expect(await ended(key)).toEqual(READ_ALL);
  inngest.everyMinute = false;
  expect((await inngest.sync()).status).toBe(200);
  expect(await ended("tidy:2031-03-31")).toMatchObject({ status: "done" });
  expect(await points()).toBe(30);
  expect(await server.json("/api/health")).toEqual({
    status: "ok",
    lastGoodPoll: "2031-03-31T14:55:00.000Z",
  });
});

test("an application reaches Discord without a cron", async () => {
  const discord = await startReceiver();
  league.stops.push(discord.stop);
  await updateDiscordSettings(league.app, ADMIN, { adminWebhook: discord.url, request: "on" });
  const [{ team, hardware }] = people;
  await new Caller(server).must("apply", {
    ...league.donor(),
    displayName: "Newcomer",
    slot: `${team.id}:NVIDIA_GPU`,
    hardwareId: hardware.id,
  });
  await until(() => discord.received.length > 0);
  expect(discord.received[0].text).toContain("Newcomer");
});

test("a failing step is retried and recorded, and a delayed event tries the job again", async () => {
  await league.rows("alter table entries add constraint broken check (points < 0) not valid");
  const key = nextPoll("2031-03-31T15:55:00Z");
  await inngest.dispatch();
  expect(await ended(key)).toEqual({
    status: "failed",
    summary: expect.stringContaining("broken"),
    attempts: 1,
  });
  await until(() => inngest.sent.some(({ text }) => text.includes("wake@2031-03-31T15:59")));
  await league.rows("alter table entries drop constraint broken");
  // Had Inngest not held the event back, it would have come early and been sent again.
  await sleep(5000);
  expect(inngest.sent.filter(({ text }) => text.includes("15:59:00.000Z#1"))).toEqual([]);
  league.advance(4);
  await patiently(async () => (await runOf(key)).status === "done");
  expect(await points()).toBe(60);
});

test("a poll carries on after the site is killed", async () => {
  const before = await points();
  const key = await halfway("2031-03-31T16:55:00Z");
  await server.stop("SIGKILL");
  await startSite();
  expect(await ended(key)).toEqual(READ_ALL);
  expect(await points()).toBe(before + 30);
});

// Without a Redis of its own, the server forgets its runs however it is stopped.
test.each([
  ["SIGTERM", "17:55"],
  ["SIGKILL", "18:55"],
])(
  "a poll that Inngest lost to %s is taken over once its lease has expired",
  async (signal, time) => {
    const before = await points();
    const key = await halfway(`2031-03-31T${time}:00Z`);
    await inngest.stop(signal);
    await inngest.start();
    await until(async () => (await points()) === before + 30);
    league.advance(16);
    await inngest.dispatch();
    expect(await ended(key)).toMatchObject({ status: "done", attempts: 1 });
    expect(await points()).toBe(before + 30);
  },
);

test("midnight polls, closes the month, opens the next and imports LARS", async () => {
  const before = await points();
  const key = nextPoll("2031-04-01T00:00:00Z");
  await inngest.dispatch();
  expect(await ended(key)).toEqual(READ_ALL);
  for (const job of ["close:2031-03", "lars:2031-03", "tidy:2031-04-01"])
    expect([job, (await ended(job)).status]).toEqual([job, "done"]);
  expect((await league.result("2031-03")).totals.points).toBe(before + 30);
  expect(await league.rows("select max(month) from months")).toEqual([{ max: "2031-04" }]);
  const passkeys = new RegExp(people.map(({ passkey }) => passkey).join("|"));
  expect(JSON.stringify(inngest.sent) + inngest.output).not.toMatch(passkeys);
});

test("a Folding@home event and a BOINC event are read, scored and closed", async () => {
  const times = { startsAt: "2031-04-01T01:00:00Z", endsAt: "2031-04-01T02:00:00Z" };
  const project = startProject(league, "Comet@home", "Annabel", "Bo");
  const folding = await PlayedEvent.create(league, times);
  const boinc = await boincEvent(league, project, times);
  const readAt = async (time) => {
    league.setTime(time);
    folding.file.publish(league.now);
    await inngest.dispatch();
    for (const event of [folding, boinc])
      await patiently(async () => Number((await event.load()).scoredUntil) === Date.parse(time));
  };
  folding.donors("Dee", "Eli");
  await readAt(times.startsAt);
  folding.earn("Dee", 6000);
  project.earn(2, 250);
  await readAt(times.endsAt);
  expect([await folding.scores(), await boinc.scores()]).toEqual([{ Dee: 6000 }, { Bo: 250 }]);
  folding.earn("Eli", 9000);
  await readAt("2031-04-01T03:00:00Z");
  for (const event of [folding, boinc]) await patiently(async () => (await event.load()).closedAt);
  expect([await folding.scores(), await boinc.scores()]).toEqual([{ Dee: 6000 }, { Bo: 250 }]);
});
