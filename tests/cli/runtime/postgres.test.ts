import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { EmbeddedPostgres, hasCluster } from "@/cli/runtime/embedded-postgres";
import { explainFailure } from "@/cli/runtime/postgres-failure";
import { isRunning } from "@/cli/runtime/processes";
import { scratchFolder } from "@/tests/support/postgres";

test("a new cluster leaves all else in the folder alone, and a restart never makes one", async () => {
  const folder = scratchFolder();
  const theirs = [
    "data.old/PG_VERSION",
    "new/PG_VERSION",
    "password",
    "../postgres-programs/notes",
  ];
  const files = theirs.map((name) => path.join(folder, "postgres", name));
  for (const file of files) {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, "theirs");
  }
  const postgres = new EmbeddedPostgres(folder);
  await postgres.start();
  await postgres.stop();
  expect(files.map((file) => readFileSync(file, "utf8"))).toEqual(files.map(() => "theirs"));

  renameSync(path.join(folder, "postgres/data"), path.join(folder, "postgres/aside"));
  await expect(postgres.start()).rejects.toThrow("is gone");
  symlinkSync(path.join(folder, "unmounted"), path.join(folder, "postgres/data"));
  await expect(new EmbeddedPostgres(folder).start()).rejects.toThrow("mount its disk");
  expect(hasCluster(folder)).toBe(false);
});

test.each([
  [0xc0000135, null, "", "Visual C++ runtime (exit code 0xC0000135)"],
  [0xc0000135 | 0, null, "", "Visual C++ runtime (exit code 0xC0000135)"],
  [0xc0000005, null, "", "(exit code 0xC0000005)"],
  [null, "SIGKILL", "", "(ended by SIGKILL)"],
  [1, null, "no space left\r\nmore", "(no space left)"],
])("Postgres's end with %s is explained", (code, signal, complaint, text) =>
  expect(explainFailure(code, signal, complaint, "log")).toContain(text),
);

async function idleProcess() {
  const child = spawn("sleep", ["60"]);
  onTestFinished(() => child.kill());
  await once(child, "spawn");
  return child.pid;
}

test.each(["linux", "other"])("a reused process id is told apart (%s)", async (system) => {
  const pid = await idleProcess();
  expect(["postgres", "sleep"].map((name) => isRunning(pid, name, system))).toEqual([false, true]);
});

test("a reused process id is told apart by what a stand-in for Windows' tasklist says", async () => {
  const [folder, pid] = [scratchFolder(), await idleProcess()];
  const script = `#!/bin/sh\necho '"Postgres.exe","${pid}","Console","1","9,000 K"'`;
  writeFileSync(path.join(folder, "tasklist"), script, { mode: 0o755 });
  vi.stubEnv("PATH", folder);
  onTestFinished(() => vi.unstubAllEnvs());
  expect(["folding-league", "postgres"].map((name) => isRunning(pid, name, "windows"))).toEqual([
    false,
    true,
  ]);
});
