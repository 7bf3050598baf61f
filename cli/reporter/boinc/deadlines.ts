import type { TaskState } from "@/lib/rigs/boinc/snapshot";
import type { Pools, Usage } from "./devices";

export interface Workload extends Usage {
  state: TaskState;
  secondsLeft: number | null;
  /** In Unix seconds. */
  deadline: number | null;
}

export function byDeadline(a: Workload, b: Workload): number {
  return (a.deadline ?? Number.MAX_VALUE) - (b.deadline ?? Number.MAX_VALUE);
}

/**
 * The tasks that cannot be done in time even if the rig works without a break, earliest deadline
 * first, as BOINC does when pressed. That is the best case, so it raises no false alarm.
 */
export function findLate<Task extends Workload>(tasks: Task[], pools: Pools, now: Date): Set<Task> {
  const inUse = new Map<string, number>();
  for (const { pool, share, state } of tasks)
    if (state === "running") inUse.set(pool, (inUse.get(pool) ?? 0) + share);

  const bookedSeconds = new Map<string, number>();
  const late = new Set<Task>();
  for (const task of tasks.toSorted(byDeadline)) {
    const { pool, share, deadline, state } = task;
    if (deadline === null) continue;
    const needed = task.secondsLeft ?? 0;
    const capacity = Math.max(pools.get(pool)?.count ?? 0, inUse.get(pool) ?? 0, share, 1);
    const booked = (bookedSeconds.get(pool) ?? 0) + (needed * share) / capacity;
    if (Math.max(needed, booked) > deadline - now.getTime() / 1000) late.add(task);
    else if (state !== "suspended") bookedSeconds.set(pool, booked);
  }
  return late;
}
