import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { toSnapshot } from "@/cli/reporter/report";
import { viewOfV8 } from "@/cli/reporter/v8-view";
import { applyToJoin } from "@/lib/league/requests/submit";
import { receiveSnapshot } from "@/lib/rigs/receive";
import { createRig } from "@/lib/rigs/tokens";
import { inspect } from "@/tests/support/inspect";
import { boincSnapshot } from "../support/boinc-client";
import { fillEvents } from "../support/busy-events";
import { fillLeague } from "../support/busy-league";
import { v8State } from "../support/fah-clients";
import { asParticipant } from "../support/league";
import { button, expect, open, signIn, signInAs, test } from "../support/playwright";
import { startServer } from "../support/server";

const LISTS =
  "/ /standings /teams /search /live /compare /results /championship /feed /hardware /rules /requests /join /join/setup /me /login /setup /api-docs /announcements /nothing".split(
    " ",
  );
const PUBLIC = [
  ...LISTS,
  ..."/events/2?q=w /events/2/join /events/2/entrants/5 /events/1/draw /series/1".split(" "),
  ..."/teams/3 /participants/1 /participants/4?year=2031 /results/2031/03 /results/2031/03/share /hardware/1 /join?hardware=1".split(
    " ",
  ),
];
const ADMIN_LISTS = [
  "",
  ..."inbox participants participants/new teams teams/new hardware hardware/new roster settings accounts backup operations audit announcements start start/hardware start/key start/share"
    .split(" ")
    .map((path) => `/${path}`),
].map((path) => `/admin${path}`);
const ADMIN = [
  ...ADMIN_LISTS,
  "/admin/participants/1",
  "/admin/teams/3",
  "/admin/hardware/1",
  "/admin/events/2",
  "/admin/events/2/entrants/5",
  "/admin/series/1",
];
/** 30 teams, with the longest names that the site accepts. */
async function crowd(league) {
  const people = await fillLeague(league);
  const hardware = await league.hardware({ name: "W".repeat(200), multiplier: 1234.56 });
  const joined = [];
  for (let index = 0; index < 28; index += 1) {
    const name =
      index < 2
        ? `${index}`.padEnd(100, "W")
        : `The ${index} most patient folders of the northern valley`;
    joined.push(
      await league.join({
        hardware,
        displayName: name,
        team: await league.team(name),
        liveStatsLink: "https://example.org/",
      }),
    );
  }
  for (let day = 0; day < 5; day += 1) {
    league.advance(24 * 60);
    joined.forEach((person, index) =>
      league.earn(person, 900_000 - 23_456 * ((index + day * index) % 31)),
    );
    await league.poll();
  }
  const { running } = await fillEvents(league);
  await running.signUp("W".repeat(100), { group: "East" });
  await applyToJoin(league.app, "a", {
    ...league.donor(),
    displayName: "W".repeat(100),
    hardwareId: hardware.id,
    teamId: 3,
    categoryKey: "NVIDIA_GPU",
  });
  const view = viewOfV8(v8State({ user: "other", passkey: "", now: league.now }), league.now);
  await receiveSnapshot(
    league.app,
    people.rigToken,
    Response.json(toSnapshot(view, [], people.rigToken)).body,
  );
  const boincToken = await createRig(league.app, asParticipant(people.ann), {
    name: "Attic",
    isPublic: true,
  });
  await receiveSnapshot(
    league.app,
    boincToken,
    Response.json(boincSnapshot({ now: league.now })).body,
  );
  return people;
}

test.describe.configure({ mode: "parallel", timeout: 400_000 });

test("crowded: public pages have no axe violation and no overflow", async ({ page, league }) => {
  const { ann } = await crowd(league);
  const server = await startServer(league);
  await inspect(page, server, PUBLIC);
  await signInAs(page, server, ann);
  await inspect(page, server, ["/me?signed-in", "/me/setup"]);
});

test("crowded: nor have admin pages", async ({ page, league }) => {
  await crowd(league);
  const server = await startServer(league);
  await signIn(page, server);
  await inspect(page, server, ADMIN);
});

test("sparse: nor has a site with no team, or one", async ({ page, league }) => {
  const server = await startServer(league);
  await signIn(page, server);
  await inspect(page, server, [...LISTS.slice(0, 13), ...ADMIN_LISTS.slice(0, 4)]);
  await league.team();
  await inspect(page, server, ["/?one-team", "/teams/1", "/compare?one-team"]);
});

test("public pages stay within their JavaScript budget, and load nothing from elsewhere", async ({
  browser,
  league,
}) => {
  await fillLeague(league);
  await fillEvents(league);
  const server = await startServer(league);
  for (const path of PUBLIC.map((path) => path.replace(/s\/[34]\b/, "s/1"))) {
    const page = await browser.newPage();
    const responses = [];
    page.on("response", (response) => responses.push(response));
    const reply = await page.goto(server.url + path, { waitUntil: "networkidle" });
    expect(reply.status(), path).toBe(path === "/nothing" ? 404 : 200);
    const scripts = responses.filter((response) => response.request().resourceType() === "script");
    const bytes = (await Promise.all(scripts.map((script) => script.body()))).reduce(
      (sum, body) => sum + gzipSync(body).length,
      0,
    );
    expect.soft(bytes, path).toBeLessThanOrEqual(160_000);
    expect(
      responses.map((response) => response.url()).filter((url) => !url.startsWith(server.url)),
    ).toEqual([]);
    await page.close();
  }
});

test("a chart can be explored by keyboard", async ({ page, league }) => {
  await fillLeague(league);
  const server = await startServer(league);
  await open(page, `${server.url}/teams/1?month=2031-03`);
  await button(page, "Explore chart").press("Enter");
  await page.getByRole("application").focus();
  for (let day = 1; day < 10; day += 1) await page.keyboard.press("ArrowRight", { delay: 50 });
  await expect(page.locator(".recharts-tooltip-wrapper")).toContainText(/10 Mar 2031.*Ann2,503/);
  await page.evaluate(axe.source);
  expect(
    await page.evaluate(async () => (await window.axe.run()).violations.map(({ id }) => id)),
  ).toEqual([]);
});
