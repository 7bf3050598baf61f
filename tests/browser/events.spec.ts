import { createHash } from "node:crypto";
import { TEAM } from "../support/events";
import { button, card, expect, fill, open, signIn, submit, test } from "../support/playwright";
import { basic, startServer } from "../support/server";

test.use({ timezoneId: "Asia/Tokyo", viewport: { width: 390, height: 844 } });

test("from an empty site to an event, a sign-up on a phone, standings and the draw", async ({
  page,
  league,
}) => {
  const { donorFile } = league.upstream;
  const names = ["Folder_Joe", "Ann", "Bo"];
  for (const name of [...names, "Bystander"])
    donorFile.set(TEAM, name, { points: 9e8, units: 4000 });
  const server = await startServer(league);
  const post = (path, body) =>
    server.get(`/api/v1${path}`, {
      method: "POST",
      headers: { ...basic(), "content-type": "application/json" },
      body: JSON.stringify(body),
    });
  async function fileAt(time, gains = {}) {
    for (const [name, points] of Object.entries(gains)) donorFile.earn(TEAM, name, points);
    const file = donorFile.publish(new Date(`2031-03-10T${time}Z`));
    league.setTime(`2031-03-10T${time}:30Z`);
    expect((await post("/jobs/run")).status).toBe(200);
    return file;
  }

  await signIn(page, server);
  await page.getByRole("link", { name: "Start an event instead" }).click();
  await expect(page.getByLabel("Time zone")).toHaveValue("Asia/Tokyo");
  await fill(page, {
    Name: "Midnight Fold",
    "Team number": TEAM,
    Start: "2031-03-11T00:00",
    End: "2031-03-10T03:00",
  });
  await page.getByLabel("Who competes").selectOption("Those who sign up");
  await page.getByText("Minimums to qualify").click();
  await fill(page, { Points: "1,000" });
  await submit(page, "Create event", "The end must be at least an hour after the start.");
  await fill(page, { End: "2031-03-11T03:00" });
  await submit(page, "Create event", "From 10 Mar 2031, 15:00 UTC to 10 Mar 2031, 18:00 UTC");
  await fileAt("14:10");

  await open(page, server.url);
  await expect(page.locator(".headline")).toContainText(/Starts in49 min.*Midnight Fold/);
  await expect(page.locator("[property='og:image']")).toHaveAttribute(
    "content",
    /\/events\/1\/preview.png$/,
  );
  await page.getByRole("link", { name: "Sign up" }).first().click();
  await fill(page, { "Folding name": "folder joe", Contact: "joe@example.org" });
  await submit(page, "Sign up", "Did you mean this name?");
  await expect(button(page, "Sign up as Folder_Joe")).toBeInViewport();
  await submit(page, "Sign up as Folder_Joe", "Folder_Joe was found, and is signed up.");
  for (const name of names.slice(1))
    expect((await post("/events/1/entrants", { name })).status).toBe(201);

  await fileAt("15:10");
  await fileAt("16:10", { Folder_Joe: 400, Ann: 5000, Bo: 300, Bystander: 9000 });
  await page.getByRole("link", { name: "See the standings" }).click();
  const me = page.getByRole("region", { name: "Me", exact: true });
  const rows = page.getByRole("table", { name: "Standings" }).locator("tbody tr");
  await expect(me).toContainText(/Folder_Joe.*2ndof 3400 points/);
  await expect(rows).toContainText([/Ann.*5,000/, /Folder_Joe.*400/, /Bo.*300/]);
  await button(me, "Not me").click();
  await expect(rows.last()).toBeInViewport({ ratio: 1 });
  await page.getByRole("searchbox").fill("joe");
  await button(page, "Find").click();
  await button(page, "This is me: Folder_Joe").click();
  await me.getByRole("link", { name: "Folder_Joe" }).click();
  await expect(card(page, "Can I still qualify?")).toContainText("You need 600 points more");

  expect((await post("/series", { name: "Night Cup", scale: [5, 3, 1] })).status).toBe(201);
  await open(page, `${server.url}/admin/events/1`);
  await page.getByLabel("Series").selectOption("Night Cup");
  await submit(page, "Save event", "Event saved.");
  await open(page, `${server.url}/series/1`);
  await expect(me).toContainText("Midnight Fold so far: 2nd, which would add 3 points.");

  await fileAt("17:10", { Folder_Joe: 600 });
  await fileAt("18:10");
  await fileAt("19:10");
  await open(page, `${server.url}/admin/events/1`);
  await expect(card(page, "Prize draw")).toContainText("2 tickets");
  await submit(page, "Publish the list", "The winners follow by themselves");
  const list = await server.text("/events/1/draw-1.txt");
  expect(list).toContain('1\t"Ann"\n2\t"Folder_Joe"\n');

  const sha256 = (content) => createHash("sha256").update(content).digest("hex");
  const seed = sha256(await fileAt("20:10"));
  const lotOf = (ticket) => sha256(`${seed}:${sha256(list)}:${ticket}`);
  await open(page, server.url);
  await expect(page.locator(".headline")).toContainText(/Final result.*AnnWon with 5,000 points/);
  await page.getByRole("link", { name: "Draw", exact: true }).click();
  await expect(page.getByRole("list", { name: "Winners" })).toContainText(
    lotOf(1) < lotOf(2) ? "Ann" : "Folder_Joe",
  );
  await expect(card(page, "The draw")).toContainText(seed);

  await open(page, `${server.url}/series/1`);
  await expect(me).toContainText(/Folder_Joe.*2ndof 33 points.*Ann2 ahead.*Bo2 behind/);
  await expect(page.locator("nav [aria-current=page]")).toHaveText("Events");
  await button(me, "Not me").click();
  await expect(me).toBeHidden();
});
