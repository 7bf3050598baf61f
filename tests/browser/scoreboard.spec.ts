import { retireParticipant } from "@/lib/league/participants/retire";
import { siteWithHistory } from "../support/large-site";
import { ADMIN, League } from "../support/league";
import { button, card, expect, follow, open, test } from "../support/playwright";
import { startServer, visibleText } from "../support/server";

const PHONE = { width: 390, height: 844 };
const now = new Date("2031-03-12T12:00:00Z");
const QUIET = { STATS_ENABLED: "false" };

async function serve(teams) {
  const league = await siteWithHistory(teams, 0, { now, every: "6 hours" });
  sites.push(league);
  // The last reading is six hours old, which would make the figures stale.
  await league.rows(`update identities set last_read_at = '${now.toISOString()}'`);
  return startServer(league, QUIET);
}

const sites = [];
test.afterEach(() => Promise.all(sites.splice(0).map((site) => site.close({ verify: false }))));
test.use({ viewport: PHONE });

test("on a phone the leaders are on the first screen, and “This is me” pins the reader", async ({
  page,
}) => {
  const server = await serve(10);
  expect(Buffer.byteLength(await server.text("/"))).toBeLessThanOrEqual(100_000);
  const rows = page.getByRole("table", { name: "Team leaderboard" }).locator("tbody tr");
  async function expectCompact() {
    await expect(rows.nth(2)).toBeInViewport({ ratio: 1 });
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThanOrEqual(
      3 * PHONE.height,
    );
  }
  await open(page, server.url);
  await expectCompact();
  await expect(card(page, "The race")).not.toContainText("Team 1");

  await page.getByRole("searchbox").fill("FOLDER 4");
  await button(page, "Find").click();
  await button(page, "This is me: folder4").click();
  const me = page.getByRole("region", { name: "Me" });
  await expect(me).toContainText(
    /folder4.*th of 10 in Nvidia GPU.*in 24 hours.*ahead.*To pass them.*behind.*Team 1/,
  );
  await expect(card(page, "The race")).toContainText("Team 1");
  await page.reload();
  await expect(me).toContainText("To pass them");
  await expectCompact();
  expect(await page.context().cookies()).toEqual([]);

  await card(page, "The race").getByRole("link", { name: "Rank" }).click();
  await expect(card(page, "The race").getByRole("img")).toHaveAccessibleName(
    /Places through the month.* 1st/,
  );
  await expect(card(page, "The race")).toContainText("Team 1");
  await button(page, "Not me").click();
  await expect(page.getByRole("searchbox")).toBeVisible();
});

test("without JavaScript, a large league is searched, paged and sorted, and no page is large", async ({
  browser,
}) => {
  const server = await serve(100);
  const others =
    "/standings /standings?board=everyone /teams /teams/1 /search?q=e /results/2031/03 /results/2031/03/share /compare /live /hardware /hardware/1 /feed /championship /requests /join";
  for (const path of ["/", ...others.split(" ")])
    expect
      .soft(Buffer.byteLength(await server.text(path)), path)
      .toBeLessThanOrEqual(path === "/" ? 150_000 : 250_000);

  const page = await browser.newPage({
    javaScriptEnabled: false,
    viewport: { width: 1280, height: 800 },
  });
  await page.goto(server.url);
  await follow(page.getByRole("link", { name: "All 100", exact: true }));
  const board = page.getByRole("table", { name: "Teams leaderboard" });
  const column = async (index) =>
    (await board.locator(`tbody tr > :nth-child(${index})`).allInnerTexts()).map((text) =>
      parseInt(text.replaceAll(",", "")),
    );
  const ranks = await column(1);
  await follow(page.getByRole("link", { name: "Next" }));
  expect([...ranks, ...(await column(1))]).toEqual(
    Array.from({ length: 100 }, (_, index) => index + 1),
  );
  await follow(board.getByRole("link", { name: "Raw points" }));
  const raw = await column(6);
  expect([raw.length, raw]).toEqual([50, raw.toSorted((a, b) => b - a)]);

  await page.goto(server.url);
  await page.getByRole("searchbox").fill("folder299");
  await button(page, "Find").click();
  await page.getByRole("link", { name: "folder299" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("folder299");
  for (const path of ["/standings?page=3", "/standings?board=none", "/teams?month=2020-01"])
    expect((await server.get(path)).status).toBe(404);
  await page.close();
});

test("without points, after leaving, in January and after many corrections, pages say what is so", async ({
  page,
}) => {
  const league = await League.create({ now: "2031-12-31T22:00:00Z" });
  sites.push(league);
  const [ann, bo] = [await league.join({ name: "Ann" }), await league.join({ name: "Bo" })];
  const server = await startServer(league, QUIET);
  const text = async (path) => visibleText(await server.text(path));
  for (const path of ["/teams", "/teams/1", "/participants/1", "/teams/1/badge.svg"])
    expect(await text(path), path).not.toContain("1st");
  await open(page, `${server.url}/participants/${bo.id}`);
  await button(page, "This is me: Bo").click();
  const me = page.getByRole("region", { name: "Me" });
  await expect(me).toContainText("Unranked in Wildcard");
  await expect(me).not.toContainText("1st");

  await league.earnAndPoll(bo, 5);
  await retireParticipant(league.app, ADMIN, bo.id);
  await page.reload();
  await expect(me).toContainText("You are no longer in a team.");
  await expect.poll(() => page.evaluate(() => localStorage.getItem("me"))).toBe(`${bo.id} 0`);
  expect(await text(`/teams/${bo.team.id}/badge.svg`)).toContain("0 members");
  expect(await text(`/participants/${bo.id}/badge.svg`)).toContain(" Not competing ");

  for (let more = 0; more < 20; more += 1) await league.adjust(ann, { points: 1 });
  await league.tickAt("2032-01-01T00:00:00Z");
  for (let more = 0; more < 21; more += 1)
    await league.adjust(ann, { month: "2031-12", points: 1 });
  expect(await text("/championship")).toContain("Teams in 2031");
  expect(await text("/results/2032/01")).toContain("Not open yet");
  expect(await text("/results?year=")).toContain("December 2031");
  expect(await text("/participants/1?month=2031-12")).toMatch(/2 earlier lines [^]* 41 41 0/);
  await open(page, `${server.url}/results/2031/12`);
  const revisions = card(page, "Revisions");
  await expect(revisions.getByRole("listitem")).toHaveCount(20);
  await revisions.getByRole("link", { name: "Next" }).click();
  await expect(revisions.getByRole("listitem")).toHaveText([/^Revision 2 /, /^Revision 1 /]);
});
