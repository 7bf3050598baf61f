import { existsSync, readFileSync } from "node:fs";

/** Whether `pid` is alive and, where the system can tell, still that program and not a reused id. */
export function isRunning(pid: number, program: string): boolean {
  if (!(pid > 0) || pid === process.pid) return false;
  try {
    if (existsSync("/proc/self"))
      return readFileSync(`/proc/${pid}/cmdline`, "utf8").includes(program);
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
