import { expect, test } from "vitest";
import { changePassword, createAccount, removeAccount } from "@/lib/access/accounts";
import { endToken, hasEnded } from "@/lib/access/ended-sessions";
import { knownBrowser, newBrowserMark } from "@/lib/access/known-browser";
import { ADMIN } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const password = "correct horse";

test("an ended token is remembered until it has expired", async () => {
  const { app } = await newLeague();
  const tokens = [0, 29, 31].map((day) => ({
    id: `day ${day}`,
    issuedAt: new Date(Date.UTC(2020, 0, day)),
    expiresAt: new Date(Date.UTC(2020, 0, day + 30)),
  }));
  const ended = () => Promise.all(tokens.map((token) => hasEnded(app, token)));
  for (const token of [tokens[0], tokens[0], tokens[1]]) await endToken(app, token);
  expect(await ended()).toEqual([true, true, false]);
  await endToken(app, tokens[2]);
  expect(await ended()).toEqual([false, true, true]);
});

test("each known browser counts apart, until the password changes or the account goes", async () => {
  const { app } = await newLeague();
  const create = (name) => createAccount(app, ADMIN, { name, password, role: "admin" });
  for (const name of ["Ann", "Bo"]) await create(name);
  const [first, second, bos] = await Promise.all(
    ["Ann", "Ann", "Bo"].map((name) => newBrowserMark(app, name)),
  );
  const clients = [await knownBrowser(app, " ANN", first), await knownBrowser(app, "Ann", second)];
  expect(new Set([...clients, undefined]).size).toBe(3);
  for (const [name, mark] of [
    ["Ann", bos],
    ["Ann", ""],
    ["\0", first],
    ["nobody", await newBrowserMark(app, "nobody")],
  ])
    expect(await knownBrowser(app, name, mark)).toBeUndefined();

  await changePassword(app, ADMIN, 1, { password: "another password" });
  await removeAccount(app, ADMIN, 2);
  await create("Bo");
  expect(await knownBrowser(app, "Ann", first)).toBeUndefined();
  expect(await knownBrowser(app, "Bo", bos)).toBeUndefined();
});
