import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import {
  changePassword,
  createAccount,
  findAccountByName,
  listAccounts,
  syncEnvironmentAccounts,
} from "@/lib/access/accounts";
import { actorOf, signInAccount } from "@/lib/access/sign-in";
import { prepareSite } from "@/lib/site/prepare";
import { ADMIN, MIGRATIONS } from "@/tests/support/league";
import { runSql } from "@/tests/support/postgres";
import { newLeague } from "@/tests/support/vitest";

const password = "correct horse";
const admin = (name) => ({ ADMIN_USER: name, ADMIN_PASSWORD: password });
const viewer = (name) => ({ READ_ONLY_USER: name, READ_ONLY_PASSWORD: password });
const names = async ({ app }) => (await listAccounts(app)).map(({ name }) => name);

test("a pair that the environment no longer names ends, with its sessions", async () => {
  const league = await newLeague();
  const { app } = league;
  const start = (env) => syncEnvironmentAccounts(league.newInstance(env));
  await start({ ...admin("old"), ...viewer("old-viewer") });
  const session = await signInAccount(app, "a", "old", password);

  await start({});
  expect(await names(league)).toEqual(["old", "old-viewer"]);
  await start(admin("new"));
  expect(await names(league)).toEqual(["old-viewer", "new"]);
  expect((await actorOf(app, session)).role).toBe("visitor");
  await start({ ...admin("NEW"), ...viewer("viewer") });
  expect(await names(league)).toEqual(["new", "viewer"]);
});

test("an account made by hand stays, but not with a password from the environment", async () => {
  const league = await newLeague();
  const { app } = league;
  const start = (env) => syncEnvironmentAccounts(league.newInstance(env));
  await createAccount(app, ADMIN, { name: "ann", password, role: "admin" });
  await start(admin("ann"));
  await start(admin("root"));
  expect(await signInAccount(app, "a", "ann", password)).toBeUndefined();

  // With the variable unset, a new password makes root an account like any other.
  await changePassword(app, ADMIN, 2, { password: "chosen by hand" });
  await start(admin("new"));
  expect(await names(league)).toEqual(["ann", "root", "new"]);
  expect(await signInAccount(app, "a", "root", "chosen by hand")).toBeDefined();
});

test("in a database of format 2, the audit trail tells which accounts the environment made", async () => {
  const league = await newLeague({ migrate: false, now: "2031-04-03T06:00:00Z" });
  const dump = gunzipSync(readFileSync("tests/fixtures/format-2/database.sql.gz"));
  await runSql(league.env.DATABASE_URL, dump.toString());
  const [command, person] = ["command line (system)", "keeper (admin)"];
  const events = [
    [command, "account.create", "old"],
    [command, "account.password", "old"],
    [command, "account.create", "old-viewer"],
    [command, "account.create", "taken-over"],
    [person, "account.password", "taken-over"],
    [command, "account.create", "made-again"],
    [person, "account.create", "made-again"],
    [command, "account.password", "keeper"],
    ["visitor", "account.create", "set-up"],
    [command, "account.create", "imported"],
    [command, "site.import", "folding-stats"],
  ];
  for (const [actor, action, subject] of events) {
    await league.rows(`insert into audit_events (at, actor, action, subject, after)
      values ('2031-04-03Z', '${actor}', '${action}', '${subject}', '{"accounts": 1}')`);
    if (action === "account.create")
      await league.rows(`insert into accounts (name, name_key, role, password_hash, session_stamp, created_at)
        values ('${subject}', '${subject}', '${subject.endsWith("viewer") ? "read-only" : "admin"}', '', '', '2031-04-03Z')
        on conflict do nothing`);
  }
  const keeper = (await league.rows("select password_hash from accounts where id = 1"))[0];

  await prepareSite(league.newInstance({ ...admin("new"), ...viewer("viewer") }), MIGRATIONS);
  expect(await names(league)).toEqual([
    "keeper",
    "taken-over",
    "made-again",
    "set-up",
    "imported",
    "new",
    "viewer",
  ]);
  expect((await findAccountByName(league.app.db, "keeper")).passwordHash).toBe(
    keeper.password_hash,
  );
});
