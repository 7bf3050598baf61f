import { larsRow } from "@/lib/sources/fake-upstream";
import { adoptEmbedded, EMBEDDED } from "../support/embedded";
import { button, expect, fill, open, pick, signIn, submit, test } from "../support/playwright";
import { startServer, until } from "../support/server";

test("from the set-up link to a live leaderboard", async ({ page, league }) => {
  const filler = Array.from({ length: 500 }, (_, index) =>
    larsRow(`Z${index} [Filler ${index}]`, "Intel", 1000 + index),
  );
  league.upstream.larsRows = [
    larsRow("A1 [GeForce Fast]", "Nvidia", 6_000_000),
    larsRow("B2 [Radeon Slow]", "AMD", 900_000),
    ...filler,
  ];
  const server = await startServer(league, { ...EMBEDDED, ADMIN_USER: "", ADMIN_PASSWORD: "" });
  await adoptEmbedded(league);
  const [setupLink] = await until(() => /http\S+\/setup\S+/.exec(server.output));

  await open(page, setupLink);
  await fill(page, { "User name": "organiser", Password: "a long password" });
  await submit(page, "Create admin", "4 steps left");
  await submit(page, "Import from LARS", "LARS lists 502 GPUs: 502 added.");

  await open(page, `${server.url}/admin/hardware`);
  await submit(page, "Next", "page 2 of 21");
  await page.getByLabel("Filter hardware").fill("filler 49");
  await expect(page.getByText("15 of 502")).toBeVisible();
  await page.getByRole("button", { name: "Average PPD" }).click();
  await page.getByRole("button", { name: "Average PPD" }).click();
  await expect(page.getByRole("row").nth(1)).toContainText("1,049");

  const entries = [
    { team: "Red", name: "Ann", card: "fast", category: "Nvidia GPU", points: 500_000 },
    { team: "Blue", name: "Bo", card: "radeon", category: "AMD GPU", points: 100_001 },
  ];
  for (const { team, name, card, category, points } of entries) {
    await open(page, `${server.url}/admin/teams/new`);
    await fill(page, { "Team name": team });
    await submit(page, "Save team", `Saved ${team}.`);
    const donor = league.donor(name);
    await open(page, `${server.url}/admin/participants/new`);
    await pick(page, "Team", team);
    await page.getByLabel("Category").selectOption({ label: category });
    await pick(page, "Hardware", card);
    await fill(page, { "Display name": name, "Folding name": name, Passkey: "too short" });
    await button(page, "Save participant").click();
    await expect(page.getByLabel("Passkey")).toHaveAccessibleDescription(
      "A passkey is exactly 32 letters or digits.",
    );
    await expect(page.getByLabel("Passkey")).toBeFocused();
    await fill(page, { Passkey: donor.passkey });
    await submit(page, "Save participant", `Saved ${name}.`);
    league.earn(donor, points, 2);
  }
  league.advance(10);
  await open(page, `${server.url}/admin`);
  await submit(page, "Poll now", "Read 2 participants.");

  await open(page, server.url);
  await expect(
    page.getByRole("table", { name: "Team leaderboard" }).locator("tbody tr"),
  ).toHaveText([/^1Blue.*667,007100,0012––$/, /^2Red.*500,000.*500,0002167,007167,007$/]);
  await page.getByRole("link", { name: "Bo", exact: true }).first().click();
  const chart = page.getByRole("img", { name: /Hourly multiplied points.*667,007 in all/ });
  await expect(chart.locator("rect")).toHaveCount(1);
  await button(page, "Explore chart").click();
  await page.locator(".recharts-bar-rectangle path").last().hover({ force: true });
  await expect(page.locator(".recharts-tooltip-wrapper")).toContainText("667,007");
  await expect(page.locator(".recharts-brush")).toBeVisible();

  await page.goto(setupLink);
  await expect(page.getByText("This link has been used.")).toBeVisible();
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("the standings, charts and forms work, and a refusal keeps what was typed", async ({
    page,
    league,
  }) => {
    const ann = await league.join({ name: "Ann", multiplier: 2 });
    await league.earnAndPoll(ann, 1234);
    const server = await startServer(league);
    await page.goto(server.url);
    await expect(page.getByRole("table", { name: "Team leaderboard" })).toContainText("2,468");
    await expect(page.getByRole("img", { name: /Cumulative points.*2,468/ })).toBeVisible();
    await page.getByRole("link", { name: "Ann" }).first().click();
    await page.getByRole("link", { name: "Raw" }).click();
    await expect(page.getByRole("img", { name: /Hourly raw points.*1,234 in all/ })).toBeVisible();

    await signIn(page, server);
    await page.goto(`${server.url}/admin/participants/new`);
    const bo = league.donor("Bo");
    await fill(page, { "Display name": "Bo", "Folding name": "Bo", Passkey: bo.passkey });
    for (const label of ["Team", "Hardware"])
      await page.getByLabel(label, { exact: true }).selectOption({ index: 1 });
    await submit(page, "Save participant", "does not fit AMD GPU");
    await expect(page.getByLabel("Display name")).toHaveValue("Bo");
    expect(await page.content()).not.toContain(bo.passkey);
    await page.getByLabel("Category").selectOption({ label: "Nvidia GPU" });
    await fill(page, { Passkey: bo.passkey });
    await submit(page, "Save participant", "Saved Bo.");
  });
});

test.describe("in New York", () => {
  test.use({ timezoneId: "America/New_York" });

  test("an open page refreshes itself after a poll, and shows local time on request", async ({
    page,
    league,
  }) => {
    const ann = await league.join();
    const server = await startServer(league);
    await page.clock.install();
    await open(page, server.url);
    await button(page, "Use my time zone").click();
    await league.earnAndPoll(ann, 4321);
    await page.clock.fastForward(61_000);
    await expect(page.getByRole("table", { name: "Team leaderboard" })).toContainText("4,321");
    await expect(page.getByText("10 Mar 2031, 08:01 EDT")).toBeVisible();
  });
});
