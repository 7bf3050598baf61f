import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { restoreBackup } from "@/lib/site/backup/restore";
import { asAdmin, Caller, signedIn } from "../support/actions";
import { EMBEDDED } from "../support/embedded";
import { MIGRATIONS } from "../support/league";
import { runCommand, startServer, until } from "../support/server";
import { newLeague } from "../support/vitest";

const DOWNLOAD = "/admin/backup/download";

test("a site is downloaded, gets a new key, loses its database, and comes back", async () => {
  const league = await newLeague();
  const data = (name) => path.join(league.folder, "data", name);
  const run = (...args) => runCommand(league, args, EMBEDDED);
  const server = await startServer(league, EMBEDDED);
  expect(server.output).toContain("Warning: ADMIN_PASSWORD is weak");
  await server.api("POST", "/teams", { teamName: "Kept" });
  const admin = await asAdmin(server);
  const ask = (caller, what, password, headers) =>
    server.get(DOWNLOAD, {
      method: "POST",
      body: new URLSearchParams({ what, password }),
      headers: { ...caller.headers, origin: server.url, ...headers },
    });

  const viewer = await signedIn(server, "signInWithAccount", {
    name: "viewer",
    password: "viewer-password",
  });
  for (const what of ["key", "backup"]) {
    const refused = [
      await ask(new Caller(server), what, "admin-password"),
      await ask(viewer, what, "viewer-password"),
      await ask(admin, what, "admin-password", { origin: "https://other.example" }),
      await ask(admin, what, "admin-password", { "sec-fetch-site": "cross-site" }),
      await ask(admin, what, ""),
      await ask(admin, what, "viewer-password"),
      await admin.open(`${DOWNLOAD}?what=${what}&password=admin-password`),
    ];
    expect(refused.map(({ status }) => status)).toEqual([401, 403, 403, 403, 303, 303, 405]);
  }
  expect((await admin.open("/admin")).text).toContain("a backup and the encryption key");
  const keyReply = await ask(admin, "key", "admin-password");
  expect(keyReply.headers.get("cache-control")).toContain("no-store");
  const key = await keyReply.text();
  expect(key).toBe(readFileSync(data("encryption-key"), "utf8"));
  const downloaded = data("backups/downloaded.gz");
  const backup = await (await ask(admin, "backup", "admin-password")).arrayBuffer();
  writeFileSync(downloaded, Buffer.from(backup));
  expect((await admin.open("/admin")).text).not.toContain("it takes both");
  await restoreBackup(league.app, MIGRATIONS, downloaded, () => key.trim());
  expect(await league.rows("select name from teams")).toEqual([{ name: "Kept" }]);
  await Promise.all([7, 8, 9, 10].map(() => ask(admin, "key", "guess")));
  expect((await ask(admin, "key", "admin-password")).headers.get("location")).toContain("limit");

  expect((await run("rotate-key")).output).toContain("already running");
  await until(() => existsSync(data("backups/daily-2031-03-10.backup.gz")));
  await server.stop();
  expect(await run("rotate-key")).toMatchObject({ code: 0 });
  expect(readFileSync(data("encryption-key"), "utf8")).not.toBe(key);

  renameSync(data("postgres/data"), data("postgres/data.old"));
  expect((await run("backup", "none.gz")).output).toContain("no site here");
  const empty = await startServer(league, EMBEDDED);
  const file = /folding-league restore "(.*)"/.exec(empty.output)[1];
  expect((await (await asAdmin(empty)).open("/admin/backup")).text).toContain(file);
  expect((await run("doctor")).output).toMatch(/problem +Database +The database .* is gone/);
  expect((await run("backup", downloaded)).output).toContain("so it is kept");
  expect(readFileSync(downloaded)).toEqual(Buffer.from(backup));
  expect((await run("restore", file)).output).toMatch(/^Restored[^\n]*\n$/);
  expect(await empty.json("/folding/teams")).toMatchObject([{ teamName: "Kept" }]);
  expect(existsSync(data("postgres/data.old/PG_VERSION"))).toBe(true);
  expect(existsSync(data("settings-read"))).toBe(true);
});

test("with ENCRYPTION_KEY set, rotate-key says where the new one is, until it is set", async () => {
  const league = await newLeague();
  const { output } = await runCommand(league, ["rotate-key"]);
  const file = /content of (.*)/.exec(output)[1];
  const ENCRYPTION_KEY = readFileSync(file, "utf8").trim();
  expect(output).not.toContain(ENCRYPTION_KEY);
  expect(await runCommand(league, ["migrate"])).toEqual({
    code: 2,
    output: expect.stringContaining(file),
  });
  expect((await runCommand(league, ["migrate"], { ENCRYPTION_KEY })).code).toBe(0);
});
