import { eq, isNotNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { jobRuns, personalHooks } from "@/db/schema/jobs";
import { identities } from "@/db/schema/ledger";
import { requests } from "@/db/schema/requests";
import { transfers } from "@/db/schema/roster";
import { settings } from "@/db/schema/site";
import { Refusal } from "@/lib/core/refusal";
import { createVault, looksSealed, type Vault } from "@/lib/core/vault";
import { carryDeparture } from "@/lib/league/participants/retired-passkey";
import type { Departure } from "@/lib/league/participants/transfers";
import { entryRequestDigest } from "@/lib/league/requests/ask";
import type { Profile } from "@/lib/league/requests/profile";
import { changeDigest } from "@/lib/league/requests/submit";
import { credentialsDigest } from "@/lib/ledger/stints";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { storeKeyFingerprint } from "@/lib/platform/key-check";
import { requireAdmin, write } from "@/lib/platform/write";

/** From the vault that things were stored with, to that of `app`. */
interface Move {
  tx: Queryable;
  old: Vault;
  app: App;
}

function reseal({ old, app }: Move, sealed: string | null): string | null {
  return sealed && app.vault.seal(old.open(sealed));
}

async function moveIdentities({ tx, old, app }: Move): Promise<void> {
  for (const { id, foldingName, sealedPasskey } of await tx.select().from(identities)) {
    if (!sealedPasskey) continue;
    const passkey = old.open(sealedPasskey);
    const digest = credentialsDigest(app, { foldingName, passkey });
    await tx
      .update(identities)
      .set({ sealedPasskey: app.vault.seal(passkey), digest })
      .where(eq(identities.id, id));
  }
}

async function moveRequests(move: Move): Promise<void> {
  const { tx, old, app } = move;
  for (const row of await tx.select().from(requests)) {
    const wanted = row.after as Profile;
    const passkey = row.sealedPasskeyAfter ? old.open(row.sealedPasskeyAfter) : "";
    const digest =
      row.kind === "application" || !row.participantId
        ? credentialsDigest(app, { foldingName: wanted.foldingName, passkey })
        : row.kind === "change"
          ? changeDigest(app, row.participantId, wanted, passkey)
          : entryRequestDigest(app, row.participantId, row.kind);
    await tx
      .update(requests)
      .set({
        sealedPasskeyBefore: reseal(move, row.sealedPasskeyBefore),
        sealedPasskeyAfter: reseal(move, row.sealedPasskeyAfter),
        digest: row.digest && digest,
      })
      .where(eq(requests.id, row.id));
  }
}

async function moveRetirements({ tx, old, app }: Move): Promise<void> {
  for (const row of await tx.select().from(transfers).where(eq(transfers.kind, "retirement"))) {
    const departures = (row.departures as Departure[]).map((departure) =>
      carryDeparture(departure, old, app.vault),
    );
    await tx.update(transfers).set({ departures }).where(eq(transfers.id, row.id));
  }
}

async function moveJobInput(move: Move): Promise<void> {
  const { tx } = move;
  for (const run of await tx.select().from(jobRuns).where(isNotNull(jobRuns.sealedInput)))
    await tx
      .update(jobRuns)
      .set({ sealedInput: reseal(move, run.sealedInput) })
      .where(eq(jobRuns.key, run.key));
}

async function movePersonalHooks(move: Move): Promise<void> {
  for (const { participantId, sealedUrl } of await move.tx.select().from(personalHooks))
    await move.tx
      .update(personalHooks)
      .set({ sealedUrl: reseal(move, sealedUrl) })
      .where(eq(personalHooks.participantId, participantId));
}

/** Whatever is sealed in any setting, such as Discord's hooks. */
async function moveSettings(move: Move): Promise<void> {
  const resealed = (_: string, part: unknown): unknown => {
    try {
      return typeof part === "string" && looksSealed(part) ? reseal(move, part) : part;
    } catch {
      // Someone's text that only looks sealed.
      return part;
    }
  };
  for (const row of await move.tx.select().from(settings)) {
    const value = JSON.stringify(JSON.parse(row.value, resealed));
    if (value !== row.value)
      await move.tx.update(settings).set({ value }).where(eq(settings.key, row.key));
  }
}

/** Brings all that was stored with `old` under the key of `app`. Rate limits simply start again. */
export async function rekey(tx: Queryable, old: Vault, app: App): Promise<void> {
  for (const step of [
    moveIdentities,
    moveRequests,
    moveRetirements,
    moveJobInput,
    movePersonalHooks,
    moveSettings,
  ])
    await step({ tx, old, app });
  await storeKeyFingerprint(app, tx);
}

/** One transaction, so the database is wholly under one key or the other. */
export async function rotateKey(app: App, actor: Actor, newKey: string): Promise<void> {
  requireAdmin(actor);
  const vault = createVault(newKey);
  if (vault.fingerprint === app.vault.fingerprint)
    throw new Refusal("INVALID", "That is the key in use already. Nothing was changed.");
  await write(app, actor, async ({ tx, audit }) => {
    await rekey(tx, app.vault, { ...app, vault });
    audit({ action: "key.rotate", subject: "Encryption key" });
  });
}
