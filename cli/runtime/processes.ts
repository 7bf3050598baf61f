import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";

type System = "linux" | "windows" | "other";

function thisSystem(): System {
  if (process.platform === "win32") return "windows";
  return existsSync("/proc/self") ? "linux" : "other";
}

/** Off Linux, asking starts a program, which is too slow for a check that runs every second. */
const recognised = new Map<number, string>();

function ask(command: string, args: string[]): string {
  return execFileSync(command, args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "ignore"],
    timeout: 10_000,
    windowsHide: true,
  });
}

function runs(pid: number, program: string, system: System): boolean {
  try {
    if (system === "other")
      return ask("ps", ["-ww", "-o", "command=", "-p", String(pid)]).includes(program);
    // Windows knows a process by its file, not by the title that it gave itself.
    const file = program === "folding-league" ? path.parse(process.execPath).name : program;
    return ask("tasklist", ["/FI", `PID eq ${pid}`, "/FO", "CSV", "/NH"])
      .toLowerCase()
      .includes(`"${file.toLowerCase()}.exe"`);
  } catch {
    // Two servers on one folder would be worse than a refused start.
    return true;
  }
}

/** Whether `pid` is alive and still that program, not another that was given the same id. */
export function isRunning(pid: number, program: string, system = thisSystem()): boolean {
  if (!(pid > 0) || pid === process.pid) return false;
  try {
    if (system === "linux") return readFileSync(`/proc/${pid}/cmdline`, "utf8").includes(program);
    process.kill(pid, 0);
  } catch {
    recognised.delete(pid);
    return false;
  }
  if (recognised.get(pid) !== program && !runs(pid, program, system)) return false;
  recognised.set(pid, program);
  return true;
}
