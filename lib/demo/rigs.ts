import { DAY_MS, HOUR_MS } from "@/lib/core/time";
import { listRoster, type RosterEntry } from "@/lib/league/participants/roster";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { receiveSnapshot } from "@/lib/rigs/receive";
import type { Snapshot } from "@/lib/rigs/snapshot";
import { createRig, revokeRig } from "@/lib/rigs/tokens";
import { listPrivateRigs } from "@/lib/rigs/views";

const RIG_STATES = ["folding", "folding", "paused", "folding", "waiting"] as const;
const UNIT_MS = 3 * HOUR_MS;

function snapshotOf(
  { id, hardware }: RosterEntry,
  state: (typeof RIG_STATES)[number],
  now: number,
): Snapshot {
  const phase = now + id * 0.37 * UNIT_MS;
  const gen = Math.floor(phase / UNIT_MS) % 500;
  const elapsed = phase % UNIT_MS;
  const time = (offsetMs: number): string =>
    new Date(Math.round((now - elapsed + offsetMs) / 1000) * 1000).toISOString();
  const credit = Math.round((hardware.averagePpd * UNIT_MS) / DAY_MS);
  const unitId = { project: 18200 + id, run: 7 * id, clone: id, gen: gen + 3 };
  const folding = state === "folding";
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
        state,
        foldingName: null,
        passkeyProof: null,
        unit: state === "waiting" ? null : unit,
      },
    ],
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
export async function simulateRigs(app: App): Promise<() => Promise<void>> {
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
    senders.push(() =>
      receiveSnapshot(
        app,
        token,
        Response.json(
          snapshotOf(participant, RIG_STATES[index] ?? "folding", app.clock().getTime()),
        ).body,
      ),
    );
  }
  return async () => void (await Promise.allSettled(senders.map((send) => send())));
}
