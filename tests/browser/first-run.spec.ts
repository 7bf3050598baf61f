import sharp from "sharp";
import { larsRow } from "@/lib/sources/fake-upstream";
import { adoptEmbedded, EMBEDDED } from "../support/embedded";
import { button, expect, fill, open, pick, signIn, submit, test } from "../support/playwright";
import { startServer, until } from "../support/server";

test("from the set-up link to a live leaderboard", async ({ page, league }) => {
  const filler = Array.from({ length: 500 }, (_, index) =>
    larsRow(`Z${index} [Filler ${index}]`, "Intel", 1000 + index),
  );
  const larsRows = [
    larsRow("A1 [GeForce Fast]", "Nvidia", 6_000_000),
    larsRow("B2 [Radeon Slow]", "AMD", 900_000),
    ...filler,
  ];
  const server = await startServer(league, { ...EMBEDDED, ADMIN_USER: "", ADMIN_PASSWORD: "" });
  await adoptEmbedded(league);
  const [setupLink] = await until(() => /http\S+\/setup\S+/.exec(server.output));

  await open(page, setupLink);
  await fill(page, { "User name": "organiser", Password: "a long password" });
  await submit(page, "Create admin", "Step 1 of 4");
  await expect(page.getByLabel("Folding@home team number")).toHaveValue("");
  await fill(page, { "League name": "Otter Cup", "Folding@home team number": "4242" });
  await page.getByLabel("Start day").selectOption("1");
  await submit(page, "Continue", "Step 2 of 4");
  await submit(page, "Import from LARS", "add cards by hand");
  await page.getByRole("link", { name: "finish later" }).click();
  await page.getByRole("link", { name: "Continue setting up" }).click();
  league.upstream.larsRows = larsRows;
  league.advance(1);
  await submit(page, "Try LARS again", "LARS lists 502 GPUs: 502 added.");
  await submit(page, "Continue", "Step 3 of 4");
  await fill(page, { "Your password": "a wrong password" });
  await submit(page, "Download the key", "That is not your password.");
  await fill(page, { "Your password": "a long password" });
  await Promise.all([page.waitForEvent("download"), button(page, "Download the key").click()]);
  await submit(page, "Continue", "March 2031 is under way");
  await expect(page.getByLabel("Link to share", { exact: true })).toHaveValue(`${server.url}/join`);
  await expect(page.getByRole("link", { name: "Import a roster" })).toBeVisible();
  expect(await server.text("/rules")).toMatch(/Otter Cup[^]*4242[^]*on the (<!-- -->)?1st/);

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
      /^A passkey is exactly 32 letters or digits\./,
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
  ).toHaveText([/^1Blue.*667,007on top$/, /^2Red.*500,000167K behind$/]);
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
    await expect(page.getByRole("img", { name: /gap/i })).toBeVisible();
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

test.describe("on a phone without JavaScript", () => {
  test.use({ javaScriptEnabled: false, viewport: { width: 390, height: 844 } });

  test("the league gets its own logo, colour and announcement, and tells crawlers its addresses", async ({
    page,
    league,
  }) => {
    const server = await startServer(league);
    const checkIcons = async () => {
      const { icons } = await server.json("/manifest.webmanifest");
      const paths = [...icons.map(({ src }) => src), "/apple-touch-icon.png", "/favicon.ico"];
      const replies = await Promise.all(paths.map((path) => fetch(server.url + path)));
      const files = await Promise.all(replies.map((reply) => reply.arrayBuffer()));
      const found = await Promise.all(files.map((file) => sharp(file).metadata()));
      expect(found.map(({ width }) => width)).toEqual([192, 512, 512, 180, 48]);
      return replies[0].headers;
    };
    await checkIcons();

    await signIn(page, server);
    await page.goto(`${server.url}/admin/settings`);
    const choose = (buffer) =>
      page.getByLabel("Logo").setInputFiles({ name: "logo.png", mimeType: "image/png", buffer });
    await choose(Buffer.from("<svg/>"));
    await submit(page, "Upload logo", "That is not a PNG");
    // Noise does not compress, so this is far past the size of any other form.
    const noise = { type: "gaussian", mean: 128, sigma: 30 };
    const create = { width: 800, height: 400, channels: 3, background: "black", noise };
    await choose(await sharp({ create }).png().toBuffer());
    await submit(page, "Upload logo", "Logo saved.");
    await fill(page, { Colour: "#1d4ed8" });
    await submit(page, "Save colour", "Colour saved.");
    await page.goto(`${server.url}/admin/announcements`);
    await fill(page, { Headline: "Mugs to win", Message: "A **mug** for <b>all</b>" });
    await submit(page, "Post announcement", "It is showing now.");

    await page.goto(server.url);
    await expect(page.locator("header img")).toHaveJSProperty("naturalWidth", 168);
    await expect(page.getByText("Mugs to win")).toHaveCSS("color", "rgb(29, 78, 216)");
    await expect(page.getByText("A mug for <b>all</b>")).toBeHidden();
    await page.getByText("Mugs to win").click();
    await expect(page.getByText("A mug for <b>all</b>")).toBeVisible();
    expect(Object.fromEntries(await checkIcons())).toMatchObject({
      "content-type": "image/png",
      "cache-control": "public, max-age=31536000, immutable",
      "x-content-type-options": "nosniff",
    });

    for (const [asked, canonical] of [
      ["/hardware?utm_source=forum&q=card", "/hardware?q=card"],
      ["/hardware", "/hardware"],
      ["/join?hardware=1", "/join"],
    ])
      expect(await server.text(asked)).toContain(
        `rel="canonical" href="${server.url}${canonical}"`,
      );
    expect(await server.text("/robots.txt")).toContain(`Sitemap: ${server.url}/sitemap.xml\n`);
    expect(await server.text("/sitemap.xml")).toContain(`<loc>${server.url}/rules</loc>`);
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
