import { expect, open, test } from "../support/playwright";
import { startServer, until } from "../support/server";

test("the error page shows the id that the log has, after a navigation and after a load", async ({
  page,
  league,
}) => {
  await league.join();
  const server = await startServer(league);
  // This test alone expects errors in the page, so it uses a second one.
  const tab = await page.context().newPage();
  await open(tab, `${server.url}/rules`);
  await league.breakTable("participants");

  const ids = [];
  for (const visit of [
    () => tab.getByRole("link", { name: "Today" }).first().click(),
    () => tab.reload(),
  ]) {
    await visit();
    await expect(tab.getByRole("heading", { name: "unavailable for a moment" })).toBeVisible();
    const id = await tab.locator("main code").textContent();
    await until(() => server.output.includes(`"requestId":"${id}","method":"GET","path":"/"`));
    ids.push(id);
  }
  expect(ids[0]).not.toBe(ids[1]);
});
