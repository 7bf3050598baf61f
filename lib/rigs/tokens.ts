import { randomBytes } from "node:crypto";
import { and, eq, type SQL } from "drizzle-orm";
import { z } from "zod";
import { rigs } from "@/db/schema/rigs";
import { checkbox, requiredText } from "@/lib/core/fields";
import { sha256 } from "@/lib/core/hash";
import { found, parseInput, Refusal } from "@/lib/core/refusal";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { countAttempt } from "@/lib/platform/rate-limit";
import { requireParticipant, write, type Write } from "@/lib/platform/write";
import { MAX_RIGS } from "./limits";

export const rigSchema = z.object({ name: requiredText("Rig name", 60), isPublic: checkbox });

async function changeOwnRigs<T>(
  app: App,
  actor: Actor,
  change: (w: Write, participantId: number) => Promise<T>,
): Promise<T> {
  const participantId = requireParticipant(actor);
  await countAttempt(app, "rig change", String(participantId));
  return write(app, actor, (w) => change(w, participantId));
}

function ownRig(participantId: number, id: number): SQL | undefined {
  return and(eq(rigs.participantId, participantId), eq(rigs.id, id));
}

/** Returns the token, this once: only its hash is kept. */
export async function addRig(
  { tx, now }: Write,
  owner: { participantId: number } | { entrantId: number },
  input: z.output<typeof rigSchema>,
): Promise<string> {
  const [who, owned] =
    "entrantId" in owner
      ? ["An entrant", eq(rigs.entrantId, owner.entrantId)]
      : ["You", eq(rigs.participantId, owner.participantId)];
  if ((await tx.$count(rigs, owned)) >= MAX_RIGS)
    throw new Refusal("CONFLICT", `${who} can have at most ${MAX_RIGS} rigs. Revoke one first.`);
  const token = `rig_${randomBytes(32).toString("base64url")}`;
  await tx.insert(rigs).values({ ...input, ...owner, tokenHash: sha256(token), createdAt: now });
  return token;
}

/** Returns its token. */
export async function createRig(app: App, actor: Actor, rawInput: unknown): Promise<string> {
  const input = parseInput(rigSchema, rawInput);
  return changeOwnRigs(app, actor, async (w, participantId) => {
    const token = await addRig(w, { participantId }, input);
    w.audit({ action: "rig.create", subject: input.name, after: input });
    return token;
  });
}

export async function setRigPublic(
  app: App,
  actor: Actor,
  id: number,
  isPublic: boolean,
): Promise<void> {
  await changeOwnRigs(app, actor, async ({ tx, audit }, participantId) => {
    const rig = found((await tx.select().from(rigs).where(ownRig(participantId, id)))[0], "rig");
    await tx.update(rigs).set({ isPublic }).where(eq(rigs.id, id));
    audit({
      action: "rig.update",
      subject: rig.name,
      before: { isPublic: rig.isPublic },
      after: { isPublic },
    });
  });
}

/** Also deletes everything that the rig reported. */
export async function revokeRig(app: App, actor: Actor, id: number): Promise<void> {
  await changeOwnRigs(app, actor, async ({ tx, audit }, participantId) => {
    const { name } = found(
      (await tx.delete(rigs).where(ownRig(participantId, id)).returning())[0],
      "rig",
    );
    audit({ action: "rig.revoke", subject: name, before: { name } });
  });
}
