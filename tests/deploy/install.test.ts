import { execFileSync, spawn } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { freePort } from "@/cli/runtime/ports";
import { prepareIfDirect } from "@/db/client";
import { larsRow } from "@/lib/sources/fake-upstream";
import { asAdmin } from "../support/actions";
import { findProgram } from "../support/browser";
import { EMBEDDED } from "../support/embedded";
import { SMALL_SITE_DUMPED_AT, smallSite } from "../support/legacy-site";
import { runSql } from "../support/postgres";
import { runCommand, startServer, until } from "../support/server";
import { openFolder, startSystemPostgres, UNPRIVILEGED } from "../support/system-postgres";
import { newLeague } from "../support/vitest";

const root = openFolder();
afterAll(() => rmSync(root, { recursive: true, force: true }));

const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_ENV$|VITEST|INIT_CWD$)/.test(name)),
);
const run = (cwd, ...command) =>
  execFileSync(command[0], command.slice(1), {
    cwd,
    env: cleanEnv,
    encoding: "utf8",
    stdio: "pipe",
  });
const installs = {};

function install(kind) {
  if (installs[kind]) return installs[kind];
  const folder = path.join(root, kind);
  mkdirSync(folder);
  writeFileSync(path.join(folder, "package.json"), "{}");
  if (kind === "tarball") run(".", "npm", "pack", "--pack-destination", folder);
  const source =
    kind === "git"
      ? `git+file://${process.cwd()}`
      : `./${readdirSync(folder).find((name) => name.endsWith(".tgz"))}`;
  run(folder, "npm", "install", "--prefer-offline", source);
  return (installs[kind] = folder);
}

/** Starts the installed command as an ordinary user, on the real clock. */
function startInstalled(league, folder, env) {
  const options = {
    command: [path.join(folder, "node_modules/.bin/folding-league")],
    cwd: folder,
    ...UNPRIVILEGED,
  };
  return startServer(league, { NODE_OPTIONS: "", COMPETITION_START_DAY: "1", ...env }, options);
}

/** The main job: hardware, a team, a participant, a poll and the pages that show it. */
async function smokeTest(league, server) {
  league.upstream.larsRows = [
    larsRow("Best", "Nvidia", 3_000_000),
    larsRow("Half", "AMD", 1_500_000),
  ];
  await server.api("POST", "/debug/lars");
  await server.api("POST", "/teams", { teamName: "Red" });
  const { foldingName, passkey } = league.donor();
  await server.api("POST", "/users", {
    foldingUserName: foldingName,
    displayName: "Ann",
    passkey,
    category: "AMD_GPU",
    hardwareId: 2,
    teamId: 1,
  });
  league.earn({ foldingName, passkey }, 1111);
  await Promise.all(Array.from({ length: 8 }, () => server.api("POST", "/stats/manual/update")));
  const paths = ["/", "/teams/1", "/participants/1", "/compare", "/teams/1/badge.svg"];
  for (const page of await Promise.all(paths.map((pathname) => server.text(pathname))))
    expect(page).toContain("2,222");
  const stylesheet = /href="(\/_next[^"]+\.css)"/.exec(await server.text("/"))[1];
  for (const pathname of [
    stylesheet,
    "/teams/1/badge.png",
    "/folding-league-reporter.mjs",
    "/api/health",
  ])
    expect((await server.get(pathname)).status, pathname).toBe(200);
}

test.each(["tarball", "git"])(
  "installed from %s, it runs the main job and writes only to its data folder",
  async (kind) => {
    const folder = install(kind);
    const league = await newLeague();
    const marker = path.join(root, `${kind}.marker`);
    run(folder, "chmod", "-R", "a+rwX", ".");
    writeFileSync(marker, "");
    const server = await startInstalled(league, folder, {
      ...EMBEDDED,
      DATA_DIR: path.join(root, `${kind}-data`),
    });
    await smokeTest(league, server);
    // Action ids differ between builds, and only the tarball has this checkout's.
    if (kind === "tarball")
      expect((await (await asAdmin(server)).open("/admin/participants")).text).toContain("Ann");
    expect((await server.stop()).code).toBe(0);
    expect(run(folder, "find", ".", "-newer", marker)).toBe("");
  },
);

test("it runs from a read-only folder, on Postgres 15 behind PgBouncer in transaction mode", async () => {
  const folder = install("tarball");
  run(folder, "chmod", "-R", "a-w", ".");
  const postgres = await startSystemPostgres();
  const port = await freePort();
  const settings = path.join(root, "pgbouncer.ini");
  const lines = [
    "[databases]",
    `postgres = host=127.0.0.1 port=${postgres.port} user=owner`,
    "[pgbouncer]",
    "listen_addr = 127.0.0.1",
    `listen_port = ${port}`,
    "unix_socket_dir =",
    "auth_type = any",
    "pool_mode = transaction",
    "default_pool_size = 3",
  ];
  writeFileSync(settings, lines.join("\n"));
  chmodSync(settings, 0o644);
  const bouncer = spawn(findProgram("pgbouncer"), [settings], { stdio: "ignore", ...UNPRIVILEGED });
  const DATABASE_URL = `postgres://owner@127.0.0.1:${port}/postgres`;
  const league = await newLeague({ env: { DATABASE_URL }, migrate: false });
  league.stops.unshift(
    postgres.stop,
    () => bouncer.kill(),
    () => run(folder, "chmod", "-R", "u+w", "."),
  );
  await until(() => runSql(DATABASE_URL, "select 1").catch(() => false));
  await prepareIfDirect(league.app.db);
  expect(league.app.db.$client.options.prepare).toBe(false);

  const server = await startInstalled(league, folder, {
    DATA_DIR: path.join(folder, "cannot-be-made"),
    DATABASE_POOL_SIZE: "10",
  });
  await smokeTest(league, server);
  for (const args of [["backup", "copy.gz"], ["verify"]])
    expect(await runCommand(league, args)).toMatchObject({ code: 0 });
  expect(server.output).not.toMatch(/"level":"error"|⨯/);
});

test("a dump that this machine's pg_dump writes is imported", async () => {
  const postgres = await startSystemPostgres();
  const league = await newLeague({ now: SMALL_SITE_DUMPED_AT });
  league.stops.push(postgres.stop);
  const files = { t: path.join(root, "dump.tar"), p: path.join(root, "dump.sql") };
  await smallSite().dumpTo(postgres, files);
  for (const file of Object.values(files))
    expect((await runCommand(league, ["import-legacy", file, "--dry-run"])).output).toContain(
      "25 scores compared with the source, 0 differences",
    );
});
