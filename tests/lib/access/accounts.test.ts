import { expect, test } from "vitest";
import {
  changePassword,
  createAccount,
  listAccounts,
  removeAccount,
  syncEnvironmentAccounts,
} from "@/lib/access/accounts";
import { createFirstAdmin, setupPath } from "@/lib/access/setup";
import { actorOf, signInAccount, signInParticipant } from "@/lib/access/sign-in";
import { updateParticipant } from "@/lib/league/participants/edit";
import { retireParticipant } from "@/lib/league/participants/retire";
import { applyLogLevels, setLogLevels } from "@/lib/platform/log-levels";
import { ADMIN } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const password = "correct horse";
const roleOf = async (app, session) => (await actorOf(app, session)).role;

test("the set-up link makes one admin, once", async () => {
  const { app } = await newLeague();
  const token = setupPath(app).split("=")[1];
  await expect(createFirstAdmin(app, "a", { token: "guess", name: "x", password })).rejects.toThrow(
    "not valid",
  );
  await Promise.allSettled(
    ["one", "two"].map((name) => createFirstAdmin(app, "a", { token, name, password })),
  );
  expect(await listAccounts(app)).toMatchObject([{ role: "admin" }]);
});

test("a new password or removal ends sessions, and the last admin stays", async () => {
  const { app } = await newLeague();
  for (const name of ["Ann", "Bo"])
    await createAccount(app, ADMIN, { name, password, role: "admin" });
  const [ann, bo] = [
    await signInAccount(app, "a", "ann", password),
    await signInAccount(app, "a", "Bo", password),
  ];
  expect([await roleOf(app, ann), await roleOf(app, bo)]).toEqual(["admin", "admin"]);
  await changePassword(app, ADMIN, 1, { password: "another password" });
  await removeAccount(app, ADMIN, 2);
  expect([await roleOf(app, ann), await roleOf(app, bo)]).toEqual(["visitor", "visitor"]);
  expect(await signInAccount(app, "a", "Ann", password)).toBeUndefined();
  await expect(removeAccount(app, ADMIN, 1)).rejects.toThrow("last admin");
});

test("an account from the environment follows it, and cannot be edited", async () => {
  const league = await newLeague({ env: { ADMIN_USER: "root", ADMIN_PASSWORD: "first" } });
  await expect(changePassword(league.app, ADMIN, 1, { password })).rejects.toThrow(
    "environment fixes this account",
  );
  await syncEnvironmentAccounts(league.newInstance({ ADMIN_PASSWORD: "second" }));
  expect(await signInAccount(league.app, "a", "root", "first")).toBeUndefined();
  expect(await roleOf(league.app, await signInAccount(league.app, "a", "root", "second"))).toBe(
    "admin",
  );
});

test("guessing is limited across instances, without locking the admin out", async () => {
  const league = await newLeague({ env: { ADMIN_USER: "root", ADMIN_PASSWORD: password } });
  const instances = [league.app, league.newInstance()];
  const guesses = await Promise.allSettled(
    Array.from({ length: 14 }, (_, index) =>
      signInAccount(instances[index % 2], "stranger", "root", `guess ${index}`),
    ),
  );
  expect(guesses.filter(({ reason }) => reason?.code === "RATE_LIMITED")).toHaveLength(4);
  await expect(signInAccount(league.app, "stranger", "root", password)).rejects.toThrow(
    "Try again in 15 minutes",
  );
  for (let call = 0; call < 15; call += 1)
    expect(await signInAccount(league.app, "home", "root", password)).toBeDefined();
  league.advance(15);
  expect(await signInAccount(league.app, "stranger", "root", password)).toBeDefined();
});

test("a participant's session outlives a hardware change, but not a new passkey or removal", async () => {
  const league = await newLeague();
  const { app } = league;
  const [ann, bo] = [await league.join(), await league.join()];
  const sessions = [await signInParticipant(app, "a", ann), await signInParticipant(app, "a", bo)];
  await updateParticipant(app, ADMIN, ann.id, { hardwareId: bo.hardware.id });
  expect(await actorOf(app, sessions[0])).toMatchObject({ participantId: ann.id });
  await updateParticipant(app, ADMIN, ann.id, league.donor());
  await retireParticipant(app, ADMIN, bo.id);
  expect(await Promise.all(sessions.map((session) => roleOf(app, session)))).toEqual([
    "visitor",
    "visitor",
  ]);
});

test("a log level reaches another instance without a restart", async () => {
  const league = await newLeague();
  const other = league.newInstance();
  await setLogLevels(league.app, ADMIN, { ...(await applyLogLevels(league.app)), sql: "debug" });
  await applyLogLevels(other);
  league.logs.length = 0;
  await listAccounts(other);
  expect(league.logs.map((line) => JSON.parse(line))).toMatchObject([
    { channel: "sql", level: "debug", msg: expect.stringContaining("accounts") },
  ]);
});
