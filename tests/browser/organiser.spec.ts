import { updateCategory } from "@/lib/league/categories/edit";
import { listCategories } from "@/lib/league/categories/queries";
import { updateParticipant } from "@/lib/league/participants/edit";
import { listRoster } from "@/lib/league/participants/roster";
import { updateTeam } from "@/lib/league/teams/edit";
import { findEditableTeam } from "@/lib/league/teams/queries";
import { loadSettings } from "@/lib/platform/settings/site";
import { listAnnouncements, saveAnnouncement } from "@/lib/site/face/announcements";
import { saveSiteSettings } from "@/lib/site/settings/save";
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
  submit,
  test,
} from "../support/playwright";
import { ACCOUNTS, startServer } from "../support/server";

async function setUp(page, league, env) {
  const server = await startServer(league, env);
  await signIn(page, server);
  return { server, go: (path) => open(page, `${server.url}/admin/${path}`) };
}

test("scores are adjusted after a preview, holds decided and undone, and drops accepted", async ({
  page,
  league,
}) => {
  const [ann, bo] = [
    await league.join({ name: "Ann", multiplier: 2 }),
    await league.join({ name: "Bo" }),
  ];
  await league.earnAndPoll(bo, 500);
  const { go } = await setUp(page, league);
  await go("participants/1");
  await page.getByLabel("How").selectOption("set");
  await fill(page, { "Raw points": "900" });
  await submit(page, "Preview", "Reason is required.");
  await fill(page, { Reason: "Lost WU" });
  await submit(page, "Preview", "1st, 1,800");
  await fill(page, { "Raw points": "1,000" });
  await submit(page, "Apply adjustment", "1st, 2,000");
  await button(page, "Apply adjustment").dblclick();
  await expect(page.getByText("Score adjusted.")).toBeVisible();
  expect((await league.score(ann)).multiplied).toBe(2000);
  await expect(card(page, "Score and corrections")).toContainText(/Adjustment: Lost WU.*2,000/);

  league.earn(bo, -100, 0);
  await league.earnAndPoll(ann, 50_000_000);
  league.advance(200);
  await go("inbox");
  await expect(card(page, "Ann gained 50,000,000").getByRole("img")).toBeVisible();
  await expect(card(page, "Ann gained 50,000,000")).toContainText(
    /No score changes.*Discard.*\+100,000,000 multiplied points.*1st, 100,002,000.*Accept/,
  );
  await submit(page, "Discard", "The gain was discarded.");
  await page.getByRole("link", { name: "Undo…" }).click();
  await submit(page, "Undo the decision", "The decision was undone.");
  await submit(page, "Accept", "The gain was accepted.");
  await submit(page, "Count from the lower total", "Nothing needs you.");
  expect((await league.score(ann)).points).toBe(50_001_000);

  await go("operations");
  await submit(page, "Save current standings as a result", "Saved the standings of March 2031.");
  await page.getByLabel("SQL").selectOption("debug");
  await submit(page, "Save log levels", "Log levels changed.");
  await go("audit?q=lost+wu");
  await expect(page.getByRole("main").locator("ol > li")).toHaveText([
    /Score adjusted Ann.*admin \(admin\).*Multiplied points: 0 → 2,000/,
  ]);
});

test("participants are made captain, moved, swapped, replaced and retired", async ({
  page,
  league,
}) => {
  const ann = await league.join({ name: "Ann", team: await league.team("Red") });
  await league.join({ name: "Bo", team: await league.team("Blue") });
  await league.team("Green");
  await league.earnAndPoll(ann, 700);
  const { go } = await setUp(page, league);
  const roster = async () =>
    (await listRoster(league.app.db)).map(
      ({ displayName, team, captain }) => `${displayName} ${team.name}${captain ? " captain" : ""}`,
    );
  async function change(id, summary, name, outcome, prepare = () => {}) {
    await go(`participants/${id}`);
    await page.getByText(summary).click();
    await prepare(formWith(page, name));
    await submit(page, name, outcome);
  }

  await go("participants/1");
  await formWith(page, "Save participant").getByLabel("Captain").check();
  await submit(page, "Save participant", "Saved Ann.");
  expect(await roster()).toEqual(["Ann Red captain", "Bo Blue"]);
  await change(1, "Move to another team…", "Move", "Ann now competes for Green.", async (form) => {
    await expect(form).toContainText("This month’s 700 points");
    await pick(form, "Team", "green");
  });
  await expect(page.getByText("Red (moved to Green)")).toBeVisible();
  await change(1, "Swap with someone…", "Swap", "They have swapped places.", (form) =>
    pick(form, "Swap with", "bo"),
  );
  await change(2, "Replace with a newcomer…", "Replace", "Cy has taken the slot.", async (form) => {
    await fill(form, {
      "Display name": "Cy",
      "Folding name": "Cy",
      Passkey: league.donor("Cy").passkey,
    });
    await pick(form, "Hardware", ann.hardware.name);
  });
  expect(await roster()).toEqual(["Ann Blue", "Cy Green"]);
  await change(1, "Retire (delete)…", "Retire", "Ann is retired.");
  await change(3, "Retire (delete)…", "Retire", "Cy is retired.");
  expect(await roster()).toEqual([]);

  await go("teams/2");
  await page.getByText("Delete team…").click();
  await submit(page, "Delete", "Team deleted.");
  await go("hardware/1");
  await fill(page, { Multiplier: "4.5" });
  await submit(page, "Save hardware", "×4.50");
  await go("hardware/1");
  await page.getByText("Delete hardware…").click();
  await submit(page, "Delete", "Hardware deleted.");
});

test("a form keeps what was typed when the server is gone", async ({ page, league }) => {
  const { go, server } = await setUp(page, league);
  await go("teams/new");
  await fill(page, { "Team name": "Patient" });
  await server.stop();
  await submit(page, "Save team", "What you typed is still here.");
  await expect(page.getByLabel("Team name")).toHaveValue("Patient");
});

test("stale forms save only what changed, ask about conflicts, and outlive their session", async ({
  page,
  browser,
  league,
}) => {
  const { app } = league;
  const ann = await league.join({ name: "Ann", team: await league.team("Red") });
  const [second, third] = [
    await league.hardware({ name: "Second" }),
    await league.hardware({ name: "Third" }),
  ];
  const { go, server } = await setUp(page, league);
  const login = { "User name": ACCOUNTS.ADMIN_USER, Password: ACCOUNTS.ADMIN_PASSWORD };
  const expire = (tab) => tab.context().clearCookies({ name: /session-token/ });

  await go("participants/1");
  await updateParticipant(app, ADMIN, ann.id, { hardwareId: second.id, captain: true });
  await fill(formWith(page, "Save participant"), { "Display name": "Anna" });
  await submit(page, "Save participant", "Saved Anna.");
  expect(await listRoster(app.db)).toMatchObject([{ hardware: { name: "Second" }, captain: true }]);

  await go("participants/1");
  await pick(formWith(page, "Save participant"), "Hardware", ann.hardware.name);
  await updateParticipant(app, ADMIN, ann.id, { hardwareId: third.id });
  await submit(page, "Save participant", "Keep theirs: Third");
  await page.getByLabel("Use mine").check();
  await submit(page, "Save participant", "Saved Anna.");
  expect(await listRoster(app.db)).toMatchObject([{ hardware: { name: ann.hardware.name } }]);

  // A form that stays open, is saved again, and has the page refreshed under it.
  await go("settings");
  await fill(page, { "League name": "First" });
  await page.getByLabel("League name", { exact: true }).press("Enter");
  await expect(page.getByText("Settings saved.")).toBeVisible();
  await expect(page.getByLabel("League name", { exact: true })).toBeFocused();
  await fill(page, { "League name": "Folding League" });
  await submit(page, "Save settings", "Settings saved.");
  await expect(page).toHaveTitle(/Folding League/);
  await fill(page, { "League name": "Mine", "Forum link": "no link" });
  await submit(page, "Save settings", "must be a web address");
  await expect(page.getByText("Settings saved.")).toBeHidden();
  await saveSiteSettings(app, ADMIN, {
    title: "Theirs",
    contactName: "Bo",
    applicationsOpen: false,
  });
  await submit(page, "Save Discord settings", "Discord settings saved.");
  await expect(page.getByText("must be a web address")).toHaveCount(0);
  await expect(page.getByLabel("Contact name")).toHaveValue("Bo");
  await expect(page.getByLabel("League name", { exact: true })).toHaveValue("Mine");
  await fill(page, { "Forum link": "forum.example.org" });
  await expire(page);
  await submit(page, "Save settings", "Your session has expired");
  const opened = page.context().waitForEvent("page");
  await page.getByRole("link", { name: "Sign in again" }).click();
  const tab = await opened;
  await fill(tab, login);
  await button(tab, "Sign in").click();
  await tab.waitForURL("**/admin/settings");
  await submit(page, "Save settings", "Keep theirs: Theirs");
  await page.getByLabel("Keep theirs").check();
  await submit(page, "Save settings", "Settings saved.");
  await expect(page.getByLabel("League name", { exact: true })).toHaveValue("Theirs");
  expect(await loadSettings(app)).toMatchObject({
    title: "Theirs",
    contactName: "Bo",
    applicationsOpen: false,
    forumLink: "https://forum.example.org",
  });

  await fill(page, { Colour: "#0000ff" });
  await saveSiteSettings(app, ADMIN, { accent: "#ff0000" });
  await submit(page, "Save colour", "Keep theirs: #ff0000");

  await go("start");
  await saveSiteSettings(app, ADMIN, { teamNumber: 7 });
  await fill(page, { "League name": "Guided" });
  await submit(page, "Continue", "Step 2 of 4");
  expect(await loadSettings(app)).toMatchObject({ title: "Guided", teamNumber: 7 });

  const { id } = await saveAnnouncement(app, ADMIN, { title: "Old" });
  await go("announcements");
  await saveAnnouncement(app, ADMIN, { title: "Old", text: "Theirs" }, id);
  await page.getByText("Edit…").click();
  await fill(formWith(page, "Save announcement"), { Headline: "Mine" });
  await submit(page, "Save announcement", "Announcement saved.");
  expect(await listAnnouncements(app.db)).toMatchObject([{ title: "Mine", text: "Theirs" }]);

  const plain = await (await browser.newContext({ javaScriptEnabled: false })).newPage();
  await signIn(plain, server);
  await plain.goto(`${server.url}/admin/teams/1`);
  await fill(plain, { "Team name": "Otters" });
  await plain.getByRole("radio", { name: "Rocket" }).check();
  await expire(plain);
  await submit(plain, "Save team", "Your session has expired");
  await updateTeam(app, ADMIN, 1, { name: "Foxes", description: "Quick", colour: "teal" });
  await fill(plain, login);
  await submit(plain, "Sign in", "This is what you typed");
  await submit(plain, "Save team", "Keep theirs: Foxes");
  await expect(plain.getByLabel("Team name", { exact: true })).toHaveValue("Otters");
  await plain.getByLabel("Use mine").check();
  await submit(plain, "Save team", "Saved Otters.");
  expect(await findEditableTeam(app.db, 1)).toMatchObject({
    description: "Quick",
    colour: "teal",
    emblem: "rocket",
  });

  // Its form comes back folded away.
  await plain.goto(`${server.url}/admin/settings`);
  await plain.getByText("Wildcard: 1 slot").click();
  await fill(formWith(plain, "Save category"), { "Slots per team": "2" });
  await updateCategory(app, ADMIN, { key: "WILDCARD", name: "Open", slots: 3 });
  await submit(plain, "Save category", "Keep theirs: 3");
  await expect(plain.getByText("Saved Otters.")).toBeHidden();
  await plain.getByLabel("Use mine").check();
  await plain.locator("form:has([role=alert]) button").click();
  await expect(plain.getByText("Category saved.")).toBeVisible();
  expect((await listCategories(app.db)).at(-1)).toMatchObject({ name: "Open", slots: 2 });
  await plain.context().close();
});

test("a roster is previewed with its errors, and imported once mended", async ({
  page,
  league,
}) => {
  await league.hardware({ name: "Card" });
  const { passkey } = league.donor("zoe");
  const { go } = await setUp(page, league);
  await go("roster");
  await fill(page, {
    "Or paste the cells":
      "Team\tFolding name\tPasskey\tCategory\tHardware\nRed\tzoe\t1.2E+31\tWildcard\tCard",
  });
  await submit(page, "Preview", "turned this passkey into a number");
  const csv = `Team;Name;Folding name;Passkey;Category;Hardware\r\nRed;Zoë;zoe;${passkey};Wildcard;card\r\n`;
  await page.getByLabel("CSV or TSV file").setInputFiles({
    name: "roster.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(csv, "latin1"),
  });
  await submit(page, "Preview again", "New teams: Red.");
  await submit(page, "Import 1 participant", "Added 1 participant.");
  expect(await listRoster(league.app.db)).toMatchObject([{ displayName: "Zoë" }]);
});

test("settings, categories and accounts", async ({ page, browser, league }) => {
  await league.join({ name: "Ann" });
  const { go, server } = await setUp(page, league, { CONTACT_NAME: "Fixed" });
  await go("settings");
  await expect(page.getByLabel("Contact name")).toBeDisabled();
  await expect(page.getByText("Set where this site is hosted")).toBeVisible();
  await fill(page, { "League name": "Club Cup", "Rules text": "Be kind." });
  await page.getByLabel("Accept applications").uncheck();
  await submit(page, "Save settings", "Settings saved.");
  await page.getByText("Wildcard: 1 slot").click();
  await fill(formWith(page, "Save category"), { "Slots per team": "0" });
  await submit(page, "Save category", "too few slots for Ann");
  await page.getByText("New category…").click();
  await fill(formWith(page, "Add category"), { Name: "Processors" });
  await formWith(page, "Add category").getByLabel("Type").selectOption("CPU");
  await submit(page, "Add category", "Processors: 1 slot, CPUs of any make");
  await fill(page, { "Public webhook URL": `${league.upstream.url}/hook-secret` });
  await submit(page, "Save Discord settings", "One is stored");
  expect(await page.content()).not.toContain("hook-secret");
  expect(await server.text("/rules")).toMatch(
    /Club Cup[^]*Be kind\.[^]*Processors[^]*Applications are closed/,
  );

  await go("accounts");
  await fill(formWith(page, "Add account"), { "User name": "helper", Password: "first password" });
  await submit(page, "Add account", "Account added.");
  const helper = await browser.newPage();
  await signIn(helper, server, "helper", "first password");
  await expect(button(helper, "Poll now")).toBeDisabled();
  await page.getByText("Change password…").click();
  await fill(page, { "New password": "second password" });
  await submit(page, "Change password", "sessions have ended");
  await helper.reload();
  await expect(helper).toHaveURL(/login/);
  await page.getByText("Remove account…").click();
  await submit(page, "Remove", "Account removed.");
});
