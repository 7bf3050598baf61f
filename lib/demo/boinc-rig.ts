import { DAY_MS, floorTime, HOUR_MS, SECOND_MS, shift } from "@/lib/core/time";
import type { BoincTask } from "@/lib/rigs/boinc/snapshot";
import { BOINC_LISTED } from "@/lib/rigs/limits";
import type { Snapshot } from "@/lib/rigs/snapshot";

const PROJECT = "Simulated@home";
const GPU = "Simulated GPU";
const THREADS = 6;
const QUEUED = 23;

/** A rig that works all day on the GPU and on each thread, as a function of the time. */
export function simulatedBoincSnapshot(now: Date): Snapshot {
  const today = floorTime(now, DAY_MS);

  /** Lane 0 is the GPU. `ahead` counts the tasks before this one in its lane. */
  function task(lane: number, ahead: number): BoincTask {
    const lengthMs = (lane === 0 ? 0.75 : 3 + lane / 4) * HOUR_MS;
    const turns = now.getTime() / lengthMs + lane * 0.37;
    const progress = ahead === 0 ? turns % 1 : 0;
    return {
      project: PROJECT,
      app: lane === 0 ? "Pulsar search" : "Protein docking",
      name: `simulated_${lane}_${(Math.floor(turns) + ahead) % 10_000}_0`,
      device: lane === 0 ? GPU : "CPU",
      state: ahead === 0 ? "running" : "ready",
      progress,
      secondsLeft: Math.ceil(((1 - progress) * lengthMs) / SECOND_MS),
      deadlineAt: shift(today, (5 + ahead) * DAY_MS + lane * HOUR_MS).toISOString(),
      isLate: false,
    };
  }

  const running = Array.from({ length: THREADS + 1 }, (_, lane) => task(lane, 0));
  return {
    client: { version: "8 (simulated)", linkedToAccount: false },
    slots: [],
    finished: [],
    boinc: {
      host: { cpu: "Simulated CPU", threads: 8, os: "Linux", gpus: [{ name: GPU, count: 1 }] },
      suspended: { tasks: 0, gpu: 0, network: 0 },
      lacksConnection: false,
      projects: [
        {
          name: PROJECT,
          failedContacts: 0,
          isSuspended: false,
          takesNoNewTasks: false,
          downloadsFail: false,
          uploadsFail: false,
        },
      ],
      running,
      queue: Array.from({ length: BOINC_LISTED.queue }, (_, lane) => task(lane, 1)),
      counts: { running: running.length, ready: QUEUED, finished: 2 },
      lateCount: 0,
      failures: [
        {
          project: PROJECT,
          app: "Protein docking",
          name: "simulated_2_17_1",
          exitStatus: 198,
          endedAt: shift(floorTime(now, DAY_MS / 2), -HOUR_MS).toISOString(),
        },
      ],
      lastEnded: { total: 10, failed: 0 },
    },
  };
}
