import { DAY_MS, HOUR_MS } from "@/lib/core/time";
import { listRoster, type RosterEntry } from "@/lib/league/participants/roster";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { fetchProjects } from "@/lib/rigs/fetch-projects";
import { receiveSnapshot } from "@/lib/rigs/receive";
import type { Snapshot } from "@/lib/rigs/snapshot";
import { createRig, revokeRig } from "@/lib/rigs/tokens";
import { listPrivateRigs } from "@/lib/rigs/views";
import type { FakeUpstream } from "@/lib/sources/fake-upstream";
import { simulatedBoincSnapshot } from "./boinc-rig";
import { simulatedProject } from "./projects";

const RIG_STATES = [
  "folding",
  "folding",
  "paused",
  "folding",
  "waiting",
  "downloading",
  "stuck",
  "boinc",
] as const;
const FIRST_PROJECT = 18200;
const UNIT_MS = 3 * HOUR_MS;

function snapshotOf(
  { id, hardware }: RosterEntry,
  state: Exclude<(typeof RIG_STATES)[number], "boinc">,
  now: number,
): Snapshot {
  const phase = now + id * 0.37 * UNIT_MS;
  const gen = Math.floor(phase / UNIT_MS) % 500;
  const elapsed = phase % UNIT_MS;
  const time = (offsetMs: number): string =>
    new Date(Math.round((now - elapsed + offsetMs) / 1000) * 1000).toISOString();
  const credit = Math.round((hardware.averagePpd * UNIT_MS) / DAY_MS);
  const unitId = { project: FIRST_PROJECT + id, run: 7 * id, clone: id, gen: gen + 3 };
  const folding = state === "folding" || state === "stuck";
  const hasWork = folding || state === "paused";
  const unit = {
    ...unitId,
    progress: elapsed / UNIT_MS,
    ppd: folding ? hardware.averagePpd : null,
    credit: folding ? credit : null,
    secondsLeft: folding ? (UNIT_MS - elapsed) / 1000 : null,
    assignedAt: time(0),
    timeoutAt: time(DAY_MS),
    deadlineAt: time(2 * DAY_MS),
  };
  return {
    client: { version: "8 (simulated)", linkedToAccount: false },
    slots: [
      {
        kind: "gpu",
        device: hardware.displayName,
        state: folding ? "folding" : hasWork ? "paused" : "waiting",
        downloading: state === "downloading",
        retry: state === "waiting" ? { failures: 2, secondsToNext: 240 } : undefined,
        foldingName: null,
        passkeyProof: null,
        unit: hasWork ? unit : null,
      },
    ],
    uploads:
      state === "stuck"
        ? [
            {
              ...unitId,
              run: 0,
              retry: { failures: 2, secondsToNext: 600 },
              secondsSinceFinish: 900,
            },
          ]
        : [],
    finished: [1, 2, 3].map((ago) => ({
      ...unitId,
      gen: gen + 3 - ago,
      outcome: "credited",
      credit,
      assignedAt: time(-ago * UNIT_MS),
      endedAt: time((1 - ago) * UNIT_MS),
    })),
  };
}

/** Gives a few participants a rig, and returns a function that sends their snapshots. */
export async function simulateRigs(app: App, upstream: FakeUpstream): Promise<() => Promise<void>> {
  const senders: (() => Promise<void>)[] = [];
  for (const [index, participant] of (await listRoster(app.db))
    .slice(0, RIG_STATES.length)
    .entries()) {
    const actor: Actor = {
      role: "participant",
      name: participant.displayName,
      participantId: participant.id,
    };
    // Tokens cannot be read back, so each start makes new ones.
    for (const rig of await listPrivateRigs(app, [participant.id]))
      await revokeRig(app, actor, rig.id);
    const token = await createRig(app, actor, { name: "Simulated rig", isPublic: true });
    upstream.projects.set(FIRST_PROJECT + participant.id, simulatedProject(index));
    senders.push(async () => {
      const state = RIG_STATES[index] ?? "folding";
      const now = app.clock();
      const { body } = Response.json(
        state === "boinc"
          ? simulatedBoincSnapshot(now)
          : snapshotOf(participant, state, now.getTime()),
      );
      await fetchProjects(app, await receiveSnapshot(app, token, body));
    });
  }
  return async () => void (await Promise.allSettled(senders.map((send) => send())));
}
