import { HOUR_MS } from "@/lib/core/time";
import { listHardware } from "@/lib/league/hardware/queries";
import { updateParticipant } from "@/lib/league/participants/edit";
import { runNow } from "@/lib/site/scheduler/direct";
import { larsRow } from "@/lib/sources/fake-upstream";
import { utc } from "@/tests/support/folding";
import { ADMIN } from "@/tests/support/league";
import { startServer } from "@/tests/support/server";
import { inspect } from "../support/inspect";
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

/** On 3 April: a backlog over the month's end, a surge, a drop, a hold, a move and a renamed card. */
async function troubledLeague(league) {
  const { app, upstream } = league;
  league.setTime("2031-03-30T12:00Z");
  upstream.larsRows = [larsRow("GA104 [RTX 3070]", "Nvidia", 1e6), larsRow("Top", "Nvidia", 2e6)];
  await runNow(app, ADMIN, "lars");
  const [hardware] = await listHardware(app.db);
  const people = {};
  for (const [name, team] of Object.entries({ Ann: "Red", Bo: "Blue", Cy: "Green", Di: "Gold" }))
    people[name] = await league.join({ name, hardware, team: await league.team(team) });
  const { Ann, Bo, Cy, Di } = people;
  upstream.larsRows[0] = larsRow("GA104 [GeForce RTX 3070]", "Nvidia", 1e6);
  for (const person of [Ann, Bo, Cy, Di]) league.earn(person, 400_000, 4);
  await league.tickAt("2031-03-30T22:55:00Z");
  for (const day of ["01", "03"]) await league.tickAt(`2031-04-${day}T00:00:00Z`);
  league.earn(Ann, 3_500_000, 30);
  for (let hour = 0; hour < 5; hour += 1) {
    if (hour > 0) league.earn(Bo, 1_500_000);
    league.earn(Cy, [300_000, 50_000, -300_000, 50_000, 50_000][hour]);
    league.earn(Di, hour === 3 ? 900_000_000 : 40_000);
    await league.tickAt(utc("2031-04-03T01:55") + hour * 4 * HOUR_MS);
  }
  await updateParticipant(app, ADMIN, Ann.id, { teamId: (await league.team("Silver")).id });
  await league.earnAndPoll(Ann, 1000);
  return people;
}

test("troubled: every kind of question is explained, to the organiser and to the participant", async ({
  page,
  league,
}) => {
  const { Ann } = await troubledLeague(league);
  const server = await startServer(league);
  await signIn(page, server);
  await inspect(page, server, [
    "/admin/inbox",
    "/admin/participants/1",
    "/participants/1?month=2031-03",
    "/participants/3",
    "/participants/4",
  ]);
  await expect(card(page, "Why this score?")).toContainText(
    /On hold.*900,000,000.*Waiting.*40,000/,
  );
  await open(page, `${server.url}/participants/3`);
  await expect(page.getByText("1 total is stuck")).toBeVisible();
  await open(page, `${server.url}/participants/1?month=2031-03`);
  await expect(card(page, "Why this score?")).toContainText(
    /Shared with April 2031.*Earned between months/,
  );

  await open(page, `${server.url}/admin/participants/1`);
  await fill(page, { "Raw points": "5", Reason: "Lost WU" });
  await submit(page, "Preview", "They were in several teams in April 2031");
  await formWith(page, "Preview").getByLabel("Score for").selectOption({ index: 2 });
  await submit(page, "Preview", "Apply adjustment");
  await expect(page.getByRole("table", { name: "Effect on the standings" })).toContainText("Red");
  await page.getByText("See what that would do…").click();
  await expect(card(page, "Undo the move")).toContainText(/Ann is back in Red.*Silver/);
  await submit(page, "Undo the move", "They are back where they were.");
  expect((await league.member(Ann)).team.name).toBe("Red");

  await open(page, `${server.url}/admin/inbox`);
  await expect(button(card(page, "Di gained 900,000,000"), "Discard")).toHaveClass(/primary/);
  await page.getByRole("link", { name: "Link it to its new name" }).click();
  await page.waitForURL("**/hardware/1");
  await open(page, page.url());
  await pick(page, "Its new name", "geforce");
  await submit(page, "Link", "Its users are now on GeForce RTX 3070.");
});
