import { readFileSync } from "node:fs";
import { cpus, hostname } from "node:os";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { PACKAGE_ROOT } from "@/cli/runtime/paths";
import { rigState } from "@/lib/rigs/activity";
import { listHindrances } from "@/lib/rigs/boinc/activity";
import { snapshotSchema } from "@/lib/rigs/snapshot";
import { createRig } from "@/lib/rigs/tokens";
import { startReceiver } from "../support/http";
import { asParticipant } from "../support/league";
import { COMMAND, launch, startServer, until, visibleText } from "../support/server";
import { newLeague } from "../support/vitest";
import { ACCOUNT_KEY, PASSWORD, startBoinc, unpackBoinc } from "./debian-client";

const SINGLE_FILE = [path.join(PACKAGE_ROOT, "public/folding-league-reporter.mjs")];

let unpacked;
beforeAll(() => void (unpacked = unpackBoinc()));

async function setUp(tasks) {
  const league = await newLeague({ now: new Date() });
  const project = await startReceiver(() => ({ status: 503 }));
  const boinc = await startBoinc(unpacked, project.url, tasks);
  league.stops.push(boinc.stop, project.stop);
  // On the real clock, as the client is. The site's starts from it.
  const report = (args, env = {}, program = SINGLE_FILE) =>
    launch(league, ["--client", "boinc", "--port", String(boinc.port), ...args], {
      command: [process.execPath, ...program],
      env: { NODE_OPTIONS: "", ...env },
    }).ended;
  async function snapshotWhen(check) {
    const { output } = await until(async () => {
      const run = await report(["--dry-run"]);
      expect(run).toMatchObject({ code: 0 });
      return check(JSON.parse(run.output).boinc) && run;
    }, String(check));
    for (const secret of ["secret-host", ACCOUNT_KEY, boinc.folder, "127.0.", `"${hostname()}"`])
      expect(output).not.toContain(secret);
    expect(output).not.toMatch(/[0-9a-f]{32}/);
    const snapshot = snapshotSchema.parse(JSON.parse(output));
    const why = listHindrances(snapshot.boinc).map(({ text }) => text);
    return { ...snapshot.boinc, client: snapshot.client, state: rigState(snapshot), why };
  }
  return { league, project, boinc, report, snapshotWhen };
}

test("it signs in, names a wrong password and a stopped client, and reads the host", async () => {
  const { project, boinc, report, snapshotWhen } = await setUp();
  expect(await snapshotWhen(() => true)).toMatchObject({
    client: { version: /Client version: (\S+)/.exec(boinc.command("--client_version"))[1] },
    host: {
      cpu: expect.stringContaining(cpus()[0].model.split(" ")[0]),
      threads: 1,
      os: expect.stringMatching(/^Linux/),
      gpus: [],
    },
    state: "waiting",
    why: ["It has no work: no project has been added to BOINC."],
  });

  const file = ["--password-file", path.join(boinc.folder, "gui_rpc_auth.cfg")];
  const read = { code: 0, output: expect.stringContaining('"threads": 1') };
  expect(await report(["--dry-run", ...file])).toEqual(read);
  expect(await report(["--dry-run", ...file], {}, [COMMAND, "report"])).toEqual(read);
  expect(await report(["--dry-run"], { BOINC_PASSWORD: PASSWORD })).toEqual(read);
  const wrong = { BOINC_PASSWORD: "wrong", FOLDING_LEAGUE_TOKEN: "rig_x" };
  for (const args of [["--dry-run"], ["--site", project.url]])
    expect(await report(args, wrong)).toEqual({
      code: 1,
      output: expect.stringMatching(/^The BOINC client refused the password\. .*\n$/),
    });

  await boinc.stop();
  expect(await report(["--dry-run"])).toEqual({
    code: 1,
    output: expect.stringContaining(`No BOINC client is running on 127.0.0.1, port ${boinc.port}.`),
  });
  expect(project.received).toEqual([]);
});

test("it tells running from suspended, and why, down to a project that is unreachable", async () => {
  const { league, project, boinc, report, snapshotWhen } = await setUp([
    { name: "long", hours: 10, dueIn: 2 },
    { name: "short", hours: 1, dueIn: 200 },
  ]);
  const url = `${project.url}/`;
  const task = { project: "Étoiles Ā", app: "Napping", device: "CPU" };
  expect(await snapshotWhen(({ counts }) => counts.running)).toMatchObject({
    state: "running",
    why: [],
    running: [{ ...task, name: "long_0", isLate: true }],
    queue: [{ ...task, name: "short_0", state: "ready", secondsLeft: 3600, isLate: false }],
  });
  const saved = readFileSync(path.join(boinc.folder, "client_state.xml"), "latin1");
  expect(saved).toContain("secret-host");
  expect(boinc.command("--get_project_status")).toContain(ACCOUNT_KEY);

  boinc.command("--set_run_mode", "never");
  expect(await snapshotWhen(({ counts }) => !counts.running)).toMatchObject({
    state: "paused",
    why: ["BOINC is paused because it was suspended by hand."],
  });
  const server = await startServer(league);
  const owner = asParticipant(await league.join());
  const token = await createRig(league.app, owner, { name: "Desk", isPublic: true });
  const sent = await report(["--once", "--site", server.url], { FOLDING_LEAGUE_TOKEN: token });
  expect(sent).toMatchObject({ code: 0 });
  expect(visibleText(await server.text("/live"))).toMatch(
    /Paused.*suspended by hand.*1 task \(Étoiles Ā\) will miss its deadline.*Queue: 2 tasks/s,
  );

  // By the client's own clock and zone.
  const hour = Number(/ (\d\d):\d\d:\d\d /.exec(boinc.log())[1]);
  boinc.prefer({ start_hour: (hour + 6) % 24, end_hour: (hour + 7) % 24 });
  boinc.command("--set_run_mode", "auto");
  expect((await snapshotWhen(({ suspended }) => suspended.tasks !== 4)).why).toEqual([
    "BOINC is paused because of its time-of-day settings.",
  ]);
  boinc.prefer({});
  expect((await snapshotWhen(({ counts }) => counts.running)).state).toBe("running");

  boinc.command("--project", url, "suspend");
  expect(await snapshotWhen(({ counts }) => !counts.running)).toMatchObject({
    state: "paused",
    why: ["2 tasks were suspended by hand."],
  });
  for (const name of ["long_0", "short_0"]) boinc.command("--task", url, name, "abort");
  boinc.command("--project", url, "resume");
  expect(
    await snapshotWhen((rig) => rig.projects[0].failedContacts && rig.queue.length === 0),
  ).toMatchObject({
    state: "waiting",
    why: ["It has no work: Étoiles Ā cannot be reached."],
    failures: [],
  });
  expect(new Set(project.received.map((request) => request.url))).toEqual(new Set([url]));
});

test("it lists a task that fails", async () => {
  const { snapshotWhen } = await setUp([{ name: "overdue", hours: 1, dueIn: -100 }]);
  expect((await snapshotWhen(({ failures }) => failures.length)).failures).toMatchObject([
    { project: "Étoiles Ā", app: "Napping", name: "overdue_0", exitStatus: 200 },
  ]);
});
