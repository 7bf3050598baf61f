import { updateParticipant } from "@/lib/league/participants/edit";
import { findParticipant } from "@/lib/league/participants/roster";
import { saveSiteSettings } from "@/lib/site/settings/save";
import { startV8Client, v8State } from "../support/fah-clients";
import { ADMIN } from "../support/league";
import {
  button,
  card,
  expect,
  fill,
  formWith,
  open,
  pick,
  signIn,
  signInAs,
  submit,
  test,
} from "../support/playwright";
import { launch, startServer, until } from "../support/server";

test("requests are withdrawn, rejected with a reason, and applied at the rollover or at once", async ({
  page,
  browser,
  league,
}) => {
  const ann = await league.join({ name: "Ann" });
  const upgrade = await league.hardware({ name: "Upgrade", multiplier: 3 });
  const server = await startServer(league);
  const admin = await browser.newPage();
  await signIn(admin, server);
  const inbox = () => open(admin, `${server.url}/admin/inbox`);
  await signInAs(page, server, ann);

  await fill(page, { "Live stats link": "https://example.org/one" });
  await submit(page, "Send request", "Request 1");
  await submit(page, "Withdraw", "Withdrawn");
  await fill(page, { "Live stats link": "https://example.org/unapproved" });
  await submit(page, "Send request", "Request 2");
  await inbox();
  await admin.getByText("Reject…").click();
  await fill(admin, { Reason: "That link is dead" });
  await submit(admin, "Reject", "Request rejected.");
  await open(page, `${server.url}/me`);
  await expect(card(page, "Request 2")).toContainText("That link is dead");
  await expect(page.getByText("“New live stats link” was rejected")).toBeVisible();
  expect(await server.text("/requests")).not.toMatch(/unapproved|link is dead/);

  await pick(page, "Hardware", "upgrade");
  await formWith(page, "Send request").getByLabel("When").selectOption("next");
  await submit(page, "Send request", "Request 3");
  await inbox();
  await expect(card(admin, "from next month")).toContainText("→ Upgrade (×3.00)");
  await expect(card(admin, "from next month").getByRole("button").first()).toHaveText(
    "Approve for next month",
  );
  await submit(admin, "Approve for next month", "applied for the next month");
  const hardwareNow = async () => (await findParticipant(league.app.db, ann.id)).hardware.id;
  expect(await hardwareNow()).toBe(ann.hardware.id);
  league.setTime("2031-04-01T00:00:00Z");
  await until(async () => (await hardwareNow()) === upgrade.id);

  await open(page, `${server.url}/me`);
  await expect(card(page, "Request 3")).toContainText("Applied");
  await fill(page, { Passkey: league.donor("Ann", "d".repeat(32)).passkey });
  // The page is now stale, and must not ask for what it shows.
  await updateParticipant(league.app, ADMIN, ann.id, { hardwareId: ann.hardware.id });
  await submit(page, "Send request", "Request 4");
  await expect(card(page, "Request 4").getByRole("term")).toHaveText(["Passkey"]);
  await inbox();
  await submit(admin, "Approve now", "Approved and applied.");
  await page.reload();
  await expect(page.getByText("signed out once a new Folding name or passkey")).toBeVisible();
});

test("a newcomer on a phone is rejected, applies again, is approved and sees their first points", async ({
  page,
  browser,
  league,
}) => {
  const red = await league.team("Red");
  const hardware = await league.hardware({ name: "Radeon Old", make: "AMD", multiplier: 12.5 });
  await league.join({ team: red, hardware });
  await saveSiteSettings(league.app, ADMIN, { teamNumber: 4242 });
  const newbie = league.donor("newbie");
  const server = await startServer(league);
  const admin = await browser.newPage();
  await signIn(admin, server);
  await page.setViewportSize({ width: 390, height: 844 });

  await open(page, `${server.url}/join`);
  await expect(card(page, "Get ready")).toContainText(/Get a passkey.*team number 4242/);
  await fill(page, { "Folding name": "typo", Passkey: newbie.passkey });
  await submit(page, "Check name and passkey", "does not know this name");
  await fill(page, { "Folding name": "newbie" });
  await submit(page, "Check name and passkey", "100 finished work units");
  await expect(page.getByText("100 finished work units")).toBeInViewport({ ratio: 1 });
  await page.getByLabel("Search hardware").fill("radeon");
  await button(page, "Search").click();
  await page.waitForURL("**q=radeon");
  await page.getByRole("link", { name: /Radeon Old/ }).click();
  await expect(page.getByText("its multiplier is ×12.50")).toBeVisible();
  const team = page.getByLabel("Team", { exact: true });
  await expect(team.locator("option")).toHaveText([
    "Red (AMD GPU)",
    "Red (Wildcard): waiting list",
  ]);
  await team.selectOption({ index: 1 });
  await fill(page, {
    "Display name": "Rude name",
    "Folding name": "newbie",
    Passkey: newbie.passkey,
    Contact: "new@private.example",
    Message: "A private word",
  });
  await submit(page, "Apply", "1st on the waiting list");

  await open(admin, `${server.url}/admin/inbox`);
  await expect(card(admin, "Rude name applies")).toContainText(
    /new@private.example.*A private word/,
  );
  await admin.getByLabel("Team and category").selectOption({ label: "Red (Wildcard): full" });
  await submit(admin, "Approve now", "stays in the inbox");
  await admin.getByText("Reject…").click();
  await fill(admin, { Reason: "Pick a kinder name" });
  await submit(admin, "Reject", "Request rejected.");
  expect(await server.text("/requests")).not.toMatch(
    /Rude name|private\.example|private word|kinder/,
  );

  await page.context().clearCookies();
  await open(page, `${server.url}/me`);
  await fill(page, { "Folding name": "newbie", Passkey: newbie.passkey });
  await submit(page, "Sign in", "Pick a kinder name");
  await page.getByRole("link", { name: "Apply again" }).click();
  await expect(page.getByLabel("Display name")).toHaveValue("Rude name");
  await fill(page, { "Display name": "Newbie", Passkey: newbie.passkey });
  await submit(page, "Apply", "Your application is with the organiser");

  await league.team("Blue");
  await open(admin, `${server.url}/admin/inbox`);
  await admin.getByLabel("Team and category").selectOption({ label: "Blue (Wildcard)" });
  await submit(admin, "Approve now", "Approved and applied.");
  await page.reload();
  await expect(page.getByText("Your first points")).toBeVisible();
  await league.earnAndPoll(newbie, 1000);
  await page.reload();
  await expect(page.getByRole("main")).toContainText(
    /Blue · Radeon Old.*1st of 2.*Multiplied points12,500/,
  );
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test("from a token to the live rig, the passkey warning and offline", async ({ page, league }) => {
  const ann = await league.join({ name: "Ann" });
  const server = await startServer(league);
  let { passkey } = ann;
  const client = await startV8Client(() => [v8State({ user: "Ann", passkey, now: league.now })]);
  league.stops.push(client.stop);

  await signInAs(page, server, ann);
  await fill(page, { "Rig name": "secret-host" });
  await page.getByLabel("Show this rig in public").check();
  await submit(page, "Create token", "shown only this once");
  const token = await page.getByRole("textbox", { name: "Rig token" }).inputValue();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "the reporter" }).click(),
  ]);
  const reporter = `${league.folder}/reporter.mjs`;
  await download.saveAs(reporter);
  const report = () =>
    launch(league, ["--site", server.url, "--client", "v8", "--port", `${client.port}`, "--once"], {
      command: [process.execPath, reporter],
      env: { FOLDING_LEAGUE_TOKEN: token },
    }).ended;

  expect((await report()).code).toBe(0);
  for (const path of ["/live", "/participants/1", "/teams/1"]) {
    await page.goto(server.url + path);
    await expect(card(page, "Ann")).toContainText(
      /Folding.*RTX 3060.*P18201 \(R1, C2, G3\) 50.0%.*2,400,000.*300,000.*23.0× the minimum/,
    );
    expect(await page.content()).not.toContain("secret-host");
  }
  passkey = "0".repeat(32);
  await report();
  await page.goto(`${server.url}/me`);
  await expect(page.getByText("another passkey than the registered one")).toBeVisible();
  expect(await page.content()).not.toContain(token);
  league.advance(6);
  await page.goto(`${server.url}/live`);
  await expect(card(page, "Ann")).toContainText("Offline");

  await open(page, `${server.url}/me/setup`);
  const requests = [];
  page.on("request", (request) => requests.push(request.url() + request.postData()));
  await page.getByLabel(/Passkey \(stays/).fill(ann.passkey);
  await expect(page.getByRole("textbox", { name: "config.xml" })).toHaveValue(
    new RegExp(`<user v="Ann"/>[^]*<passkey v="${ann.passkey}"/>`),
  );
  await open(page, `${server.url}/me`);
  expect(requests.join()).not.toContain(ann.passkey);
  await page.getByText("Revoke token…").click();
  await submit(page, "Revoke", "Token revoked.");
  expect((await report()).code).toBe(1);
});
