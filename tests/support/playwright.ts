import { test as base, expect } from "@playwright/test";
import { League } from "./league";
import { ACCOUNTS } from "./server";

export { expect };

export const test = base.extend({
  league: async ({}, provide) => {
    const league = await League.create();
    await provide(league);
    await league.close();
  },
  // A script error, a failed hydration or a broken content security policy fails any test.
  page: async ({ page }, provide) => {
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on(
      "console",
      (message) =>
        message.text().includes("Content Security Policy") && problems.push(message.text()),
    );
    await provide(page);
    expect(problems).toEqual([]);
  },
});

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const card = (page, title) =>
  page
    .locator("section")
    .filter({ has: page.getByRole("heading", { name: title }) })
    .last();
export const formWith = (page, buttonName) =>
  page.locator("form").filter({ has: button(page, buttonName) });

/** Waits until React has taken over the page's forms. */
export async function open(page, url) {
  await page.goto(url);
  await page.waitForFunction(() =>
    [...document.querySelectorAll("main, form")].every((node) =>
      Object.keys(node).some((key) => key.startsWith("__reactProps")),
    ),
  );
}

/** For a link that loads a new page: a click alone returns while that page is still arriving. */
export async function follow(link) {
  await Promise.all([link.page().waitForEvent("load"), link.click()]);
}

export async function fill(scope, fields) {
  for (const [label, value] of Object.entries(fields))
    await scope.getByLabel(label, { exact: true }).fill(String(value));
}

/** Chooses from a searchable picker, by keyboard. */
export async function pick(scope, label, search) {
  const box = scope
    .getByLabel(label, { exact: true })
    .and(scope.getByPlaceholder("Type to search…"));
  await box.fill(search);
  await box.press("Enter");
}

export async function submit(page, name, outcome, scope = page) {
  await button(scope, name).click();
  await expect(page.getByText(outcome).first()).toBeVisible();
  // Without JavaScript the answer is a new page, whose top shows before the rest has come.
  await page.waitForLoadState();
}

export async function signIn(
  page,
  server,
  name = ACCOUNTS.ADMIN_USER,
  password = ACCOUNTS.ADMIN_PASSWORD,
) {
  await page.goto(`${server.url}/admin`);
  await fill(page, { "User name": name, Password: password });
  await button(page, "Sign in").click();
  await page.waitForURL("**/admin");
}

export async function signInAs(page, server, { foldingName, passkey }) {
  await open(page, `${server.url}/me`);
  await fill(page, { "Folding name": foldingName, Passkey: passkey });
  await submit(page, "Sign in", "Send request");
}
