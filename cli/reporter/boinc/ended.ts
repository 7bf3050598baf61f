import { DAY_MS, elapsedMs } from "@/lib/core/time";
import type { Boinc, BoincFailure } from "@/lib/rigs/boinc/snapshot";
import { BOINC_LISTED } from "@/lib/rigs/limits";

export interface EndedTask extends Omit<BoincFailure, "endedAt"> {
  /** The project's address and the task's whole name, which stay here. */
  key: string;
  hasFailed: boolean;
  /** Null until the client says. */
  endedAt: string | null;
}

/** Called off by the project, or by hand: neither a success nor the rig's fault. */
const CALLED_OFF = [202, 203];
const LAST_ENDED = 10;

/** The client forgets an ended task after an hour, so those seen `before` are kept for a day. */
export function mergeEnded(
  listed: EndedTask[],
  before: EndedTask[],
  now: Date,
): { ended: EndedTask[]; summary: Pick<Boinc, "failures" | "lastEnded"> } {
  const known = new Map(
    before
      .filter(({ endedAt }) => elapsedMs(new Date(endedAt ?? 0), now) < DAY_MS)
      .map((task) => [task.key, task]),
  );
  // What is known wins: once reported, a task loses its application's name and its state.
  const all = [...new Map([...listed, ...known.values()].map((t) => [t.key, t])).values()]
    .filter((task) => !CALLED_OFF.includes(task.exitStatus))
    .map((task) => ({ ...task, endedAt: task.endedAt ?? now.toISOString() }))
    .sort((a, b) => Date.parse(b.endedAt) - Date.parse(a.endedAt));
  const last = all.slice(0, LAST_ENDED);
  const failed = all.filter((task) => task.hasFailed).slice(0, BOINC_LISTED.failures);
  return {
    ended: [...new Set([...last, ...failed])],
    summary: {
      failures: failed.map(({ project, app, name, exitStatus, endedAt }) => ({
        project,
        app,
        name,
        exitStatus,
        endedAt,
      })),
      lastEnded: { total: last.length, failed: last.filter((task) => task.hasFailed).length },
    },
  };
}
