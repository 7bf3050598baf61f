import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { freePort } from "@/cli/runtime/ports";

const DEBIAN = "/usr/lib/postgresql";

export const UNPRIVILEGED = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
export const hasSystemPostgres = () => existsSync(DEBIAN);

/** A folder that the unprivileged user can write to. */
export function openFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), "folding-league-open-"));
  chmodSync(folder, 0o777);
  return folder;
}

/** Debian's Postgres: older than the embedded one, and with pg_dump. */
export async function startSystemPostgres() {
  const bin = path.join(DEBIAN, readdirSync(DEBIAN).sort()[0], "bin");
  const folder = openFolder();
  const port = await freePort();
  const run = (program, args, options = {}) =>
    execFileSync(path.join(bin, program), args, { cwd: folder, maxBuffer: Infinity, ...options });
  run(
    "initdb",
    ["-D", "data", "-U", "owner", "-A", "trust", "-E", "UTF8", "--locale=C"],
    UNPRIVILEGED,
  );
  run(
    "pg_ctl",
    ["start", "-w", "-D", "data", "-l", "log", "-o", `-p ${port} -k '' -h 127.0.0.1 -F`],
    UNPRIVILEGED,
  );
  return {
    port,
    url: `postgres://owner@127.0.0.1:${port}/postgres`,
    run,
    stop() {
      run("pg_ctl", ["stop", "-m", "immediate", "-D", "data"], UNPRIVILEGED);
      rmSync(folder, { recursive: true });
    },
  };
}
