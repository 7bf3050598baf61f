import { copyFileSync, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { EmbeddedPostgres } from "@/cli/runtime/embedded-postgres";
import { freePort } from "@/cli/runtime/ports";
import { signInAccount } from "@/lib/access/sign-in";
import { larsRow } from "@/lib/sources/fake-upstream";
import { fillLeague } from "../support/busy-league";
import { adoptEmbedded, EMBEDDED } from "../support/embedded";
import { startV8Client, v8State } from "../support/fah-clients";
import { startReceiver } from "../support/http";
import { TEST_KEY } from "../support/league";
import { createDatabase, runSql } from "../support/postgres";
import { launch, runCommand, startServer, until } from "../support/server";
import { newLeague } from "../support/vitest";

const oneSentence = (code, text) => ({
  code,
  output: expect.stringMatching(new RegExp(`^[^\n]*${text}[^\n]*\n$`)),
});

test("the embedded database needs its password, survives kill -9, and stops with the server", async () => {
  const league = await newLeague();
  const dataDir = path.join(league.folder, "data");
  const first = await startServer(league, EMBEDDED);
  await first.api("POST", "/teams", { teamName: "Kept" });
  const embedded = new EmbeddedPostgres(dataDir);
  await embedded.start();
  await expect(runSql(embedded.url.replace(/:\w+@/, ":guess@"), "select 1")).rejects.toThrow(
    "password authentication failed",
  );

  expect(await runCommand(league, ["start"], EMBEDDED)).toEqual(
    oneSentence(1, "already running on"),
  );
  expect(await runCommand(league, ["start"], { PORT: new URL(first.url).port })).toEqual(
    oneSentence(1, "already in use"),
  );
  await first.stop("SIGKILL");
  const second = await startServer(league, EMBEDDED);
  expect(await second.json("/folding/teams")).toMatchObject([{ teamName: "Kept" }]);
  await until(() => existsSync(path.join(dataDir, "backups/daily-2031-03-10.backup.gz")));
  expect((await second.stop()).code).toBe(0);
  expect(embedded.running()).toBeUndefined();
  expect(readdirSync(league.folder).sort()).toEqual(["clock", "data"]);
});

test("what is wrong at the start is said in one sentence, with an exit code", async () => {
  const league = await newLeague();
  const cases = [
    [
      ["start"],
      { DATABASE_URL: `postgres://u:secret@127.0.0.1:${await freePort()}/x` },
      1,
      "Cannot use the database at 127.0.0.1",
    ],
    [["start"], { ENCRYPTION_KEY: "x".repeat(32) }, 2, "ENCRYPTION_KEY is not the key"],
    [["start"], { COMPETITION_START_DAY: "31" }, 2, "COMPETITION_START_DAY must be"],
    [
      ["migrate"],
      { VERCEL: "1", AUTH_SECRET: "" },
      2,
      "must be set: AUTH_SECRET, INNGEST_SIGNING_KEY",
    ],
    [["restore", "nothing.gz"], {}, 1, "no file at"],
    [["backup", "no/such/folder"], {}, 1, "Could not write"],
    [["reset-password", "nobody"], {}, 1, "No account is named"],
    [["report"], {}, 2, "--site is required"],
    [["frobnicate"], {}, 2, "unknown command"],
    [["--version"], {}, 0, "\\d+\\.\\d+\\.\\d+"],
  ];
  for (const [args, env, code, text] of cases)
    expect(await runCommand(league, args, env)).toEqual(oneSentence(code, text));
  writeFileSync(path.join(league.folder, ".env"), "\uFEFFFOLDING_TEAM=many\r\n");
  expect(await runCommand(league, ["migrate"])).toEqual(oneSentence(2, "FOLDING_TEAM must be"));
});

test("backup and restore give identical API output, from embedded to external Postgres and back", async () => {
  const league = await newLeague();
  const quiet = { STATS_ENABLED: "false" };
  const origin = await startServer(league, { ...EMBEDDED, ...quiet });
  await adoptEmbedded(league);
  await fillLeague(league);
  const paths = [
    "/stats",
    "/users/all/passkey",
    "/hardware",
    "/changes/passkey",
    "/results/result/2031/3",
    "/historic/teams/1/2031",
    "/historic/users/1/2031/3/10",
  ];
  const output = (server) =>
    Promise.all(paths.map(async (pathname) => (await server.api("GET", pathname)).json()));
  const expected = await output(origin);

  let from = EMBEDDED;
  for (const [name, database] of [
    ["external", { DATABASE_URL: await createDatabase() }],
    ["embedded", {}],
  ]) {
    const to = { ...EMBEDDED, ...database, DATA_DIR: path.join(league.folder, name) };
    expect((await runCommand(league, ["backup", "moving.gz"], from)).code).toBe(0);
    expect(await runCommand(league, ["restore", "moving.gz"], to)).toEqual(
      oneSentence(1, "another ENCRYPTION_KEY"),
    );
    copyFileSync(
      path.join(league.folder, "data/encryption-key"),
      path.join(to.DATA_DIR, "encryption-key"),
    );
    expect(await runCommand(league, ["restore", "moving.gz"], to)).toEqual(
      oneSentence(0, "Restored"),
    );
    expect(await output(await startServer(league, { ...to, ...quiet }))).toEqual(expected);
    from = to;
  }
});

test("verify, doctor, reset-password and the imports report, and exit accordingly", async () => {
  const league = await newLeague({ verify: false });
  const run = (...args) => runCommand(league, args);
  const dump = path.resolve("tests/fixtures/folding-stats.tar.gz");
  expect(await run("import-legacy", dump, "--dry-run")).toMatchObject({
    code: 0,
    output: expect.stringContaining("nothing was kept"),
  });
  expect(await run("import-legacy", dump)).toMatchObject({
    code: 0,
    output: expect.stringMatching(/25 scores compared with the source, 0 differences[^]*Folder 4/),
  });

  const password = /is: (\S+)/.exec((await run("reset-password", "old-admin")).output)[1];
  expect(await signInAccount(league.app, "a", "old-admin", password)).toBeDefined();

  writeFileSync(
    path.join(league.folder, "roster.csv"),
    `Team;Folding name;Passkey;Category;Hardware\nGreen;new;${league.donor("new").passkey};Wildcard;Card 3`,
  );
  expect(await run("import-roster", "roster.csv", "--dry-run")).toMatchObject({
    code: 0,
    output: expect.stringContaining("1 participant would be added"),
  });
  expect(await run("import-roster", "roster.csv")).toMatchObject({
    code: 0,
    output: expect.stringContaining("Added 1 participant"),
  });

  expect(await run("doctor")).toMatchObject({
    code: 1,
    output: expect.stringMatching(/problem +LARS/),
  });
  league.upstream.larsRows = [larsRow("A", "AMD", 1)];
  league.donor("folder3");
  expect((await run("doctor")).code).toBe(0);
  expect((await runCommand(league, ["doctor"], { ENCRYPTION_KEY: `${TEST_KEY}!` })).output).toMatch(
    /problem +Keys/,
  );

  expect((await run("verify")).code).toBe(0);
  await league.rows("update daily_totals set points = 1 where day = '2031-03-04'");
  expect(await run("verify")).toMatchObject({
    code: 1,
    output: expect.stringContaining("Daily total of stint"),
  });
});

test("the reporter retries the site, reconnects to the client, and ends when its token is revoked", async () => {
  const league = await newLeague();
  const passkey = "f".repeat(32);
  const client = await startV8Client(() => [v8State({ user: "ann", passkey })]);
  const site = await startReceiver(() => ({ status: 503 }));
  league.stops.push(client.stop, site.stop);
  mkdirSync(path.join(league.folder, "rig"));
  writeFileSync(path.join(league.folder, "rig/token"), Buffer.from("\uFEFFrig_abc\r\n", "utf16le"));
  const args = [
    "report",
    "--site",
    site.url,
    "--client",
    "v8",
    "--port",
    String(client.port),
    "--token-file",
    "rig/token",
  ];

  expect(JSON.parse((await runCommand(league, [...args, "--dry-run"])).output).slots).toMatchObject(
    [{ state: "folding" }],
  );
  expect(site.received).toEqual([]);
  expect(await runCommand(league, [...args, "--once"])).toEqual(oneSentence(1, "HTTP 503"));

  const reporter = launch(league, args);
  await until(() => site.received.length === 2);
  client.hangUp();
  await until(() => client.connections === 4);
  site.reply = () => ({ status: 401 });
  expect(await reporter.ended).toMatchObject({
    code: 1,
    output: expect.stringContaining("does not know this rig token"),
  });
  expect(site.received.at(-1).headers.authorization).toBe("Bearer rig_abc");
  expect(JSON.stringify(site.received)).not.toContain(passkey);
});
