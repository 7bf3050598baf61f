import { and, eq, not, sql } from "drizzle-orm";
import { rigHours, rigs, rigUnits } from "@/db/schema/rigs";
import { sha256 } from "@/lib/core/hash";
import { found, Refusal } from "@/lib/core/refusal";
import { sameSecret } from "@/lib/core/same-secret";
import { readLimited } from "@/lib/core/streams";
import { floorTime, HOUR_MS } from "@/lib/core/time";
import { revealPasskeys } from "@/lib/league/participants/credentials";
import { findParticipant } from "@/lib/league/participants/roster";
import type { App } from "@/lib/platform/app";
import { countAttempt } from "@/lib/platform/rate-limit";
import { raiseVersion, untilVisible } from "@/lib/platform/write";
import { isAtWork, rigState } from "./activity";
import type { Sighting } from "./fetch-projects";
import { hasLapsed } from "./lapse";
import { MAX_SNAPSHOT_BYTES } from "./limits";
import { passkeyProof } from "./proof";
import { isRegistered, unitLabel, type RigReport } from "./report";
import { snapshotSchema, type Slot, type Snapshot } from "./snapshot";

async function readSnapshot(body: Request["body"]): Promise<Snapshot> {
  const bytes = await readLimited(body, MAX_SNAPSHOT_BYTES);
  if (!bytes)
    throw new Refusal("TOO_LARGE", `A snapshot can be at most ${MAX_SNAPSHOT_BYTES} bytes.`);
  let json: unknown;
  try {
    json = JSON.parse(bytes.toString());
  } catch {
    throw new Refusal("INVALID", "The snapshot is not JSON.");
  }
  const parsed = snapshotSchema.safeParse(json);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues
    .slice(0, 3)
    .map((issue) => `${issue.path.join(".")}: ${issue.message}`);
  throw new Refusal("INVALID", `The snapshot is not valid. ${problems.join("; ")}`);
}

/** Older reporters list a GPU that the client has enabled but cannot find, under this name. */
function isReal({ device, state, unit }: Slot): boolean {
  return device !== "GPU" || state === "folding" || unit !== null;
}

/** Without a participant there is no registered name or passkey, so neither is judged. */
async function toReport(
  app: App,
  { client, slots, uploads, boinc }: Snapshot,
  token: string,
  participantId: number | null,
): Promise<RigReport> {
  if (boinc) return { client, slots: [], boinc };
  const owner =
    participantId === null
      ? null
      : found(await findParticipant(app.db, participantId), "participant");
  const expectedProof =
    owner && passkeyProof(token, (await revealPasskeys(app, [owner.id])).get(owner.id) ?? "");
  return {
    client,
    uploads,
    slots: slots.filter(isReal).map(({ foldingName, passkeyProof: proof, ...slot }) => ({
      ...slot,
      nameMatches: owner && foldingName !== null ? foldingName === owner.foldingName : null,
      passkeyMatches: expectedProof && proof !== null ? sameSecret(proof, expectedProof) : null,
    })),
  };
}

/** Stores a rig's snapshot. It touches no score, so it does not take the league's lock. */
export async function receiveSnapshot(
  app: App,
  token: string,
  body: Request["body"],
): Promise<Sighting> {
  const [rig] = await app.db
    .select()
    .from(rigs)
    .where(and(eq(rigs.tokenHash, sha256(token)), not(hasLapsed(app.clock()))));
  if (!rig) throw new Refusal("UNAUTHENTICATED", "This rig token is unknown or has been revoked.");
  await countAttempt(app, "snapshot", String(rig.id));
  const snapshot = await readSnapshot(body);

  const report = await toReport(app, snapshot, token, rig.participantId);
  const folding = report.slots.filter((slot) => slot.state === "folding");
  const ppd = Math.round(
    folding.filter(isRegistered).reduce((sum, slot) => sum + (slot.unit?.ppd ?? 0), 0),
  );
  const now = app.clock();
  const finished = snapshot.finished.map((unit) => ({
    rigId: rig.id,
    label: unitLabel(unit),
    outcome: unit.outcome,
    credit: unit.credit && Math.round(unit.credit),
    assignedAt: new Date(unit.assignedAt),
    // A rig's clock must not put a row beyond the reach of retention.
    endedAt: new Date(Math.min(Date.parse(unit.endedAt), now.getTime())),
  }));

  await app.db.transaction(async (tx) => {
    const lastFoldingAt = isAtWork(rigState(report)) ? now : undefined;
    await tx
      .update(rigs)
      .set({ report, lastSeenAt: now, lastFoldingAt })
      .where(eq(rigs.id, rig.id));
    if (!report.boinc)
      await tx
        .insert(rigHours)
        .values({ rigId: rig.id, hour: floorTime(now, HOUR_MS), samples: 1, ppdSum: ppd })
        .onConflictDoUpdate({
          target: [rigHours.rigId, rigHours.hour],
          set: { samples: sql`${rigHours.samples} + 1`, ppdSum: sql`${rigHours.ppdSum} + ${ppd}` },
        });
    if (finished.length > 0) await tx.insert(rigUnits).values(finished).onConflictDoNothing();
    if (rig.isPublic) await raiseVersion(tx, "rigs");
  });
  await untilVisible();
  const projectIds = report.slots.flatMap((slot) => slot.unit?.project ?? []);
  return { ownerId: rig.participantId ?? -(rig.entrantId ?? 0), projectIds };
}
