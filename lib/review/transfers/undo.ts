import { and, eq, gt, gte, inArray, isNull, ne, or, sql } from "drizzle-orm";
import { entries, identities, stints } from "@/db/schema/ledger";
import { memberships, participants, transfers } from "@/db/schema/roster";
import { only } from "@/lib/core/collections";
import { fieldRefusal, found, parseInput, Refusal } from "@/lib/core/refusal";
import { findHardware } from "@/lib/league/hardware/queries";
import { changeLeague } from "@/lib/league/labels";
import { isRetiredPasskey } from "@/lib/league/participants/retired-passkey";
import { participantSchema } from "@/lib/league/participants/schema";
import type { Transfer } from "@/lib/league/participants/transfers";
import { rescore } from "@/lib/ledger/save-counters";
import { credentialsDigest, startStint, termsOf, undoStints } from "@/lib/ledger/stints";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, type Write } from "@/lib/platform/write";
import { carryAdjustments } from "@/lib/review/adjustments/carry";
import { monthOf, monthStart } from "@/lib/scoring/calendar";
import { checkReturns, loadReturn, type Return } from "./plan";

/** They are captain again unless the team has another by now. */
async function reopenStay({ tx }: Write, { home }: Return): Promise<void> {
  const rivals = await tx.$count(
    memberships,
    and(
      eq(memberships.teamId, home.teamId),
      eq(memberships.captain, true),
      isNull(memberships.leftAt),
      ne(memberships.id, home.id),
    ),
  );
  await tx
    .update(memberships)
    .set({ leftAt: null, captain: home.captain && rivals === 0 })
    .where(eq(memberships.id, home.id));
}

/** Each stint since the move starts again in the old stay, and its points and adjustments follow. */
async function moveBack(w: Write, { ended, home, since }: Return): Promise<void> {
  for (const { id, undoneAt, ...terms } of since) {
    const copy = only(
      await w.tx
        .insert(stints)
        .values({ ...terms, membershipId: home.id, categoryKey: ended.categoryKey })
        .returning(),
    );
    await carryAdjustments(w, eq(entries.stintId, id), () => copy.id);
  }
  await rescore(
    w,
    [...new Set(since.map(({ identityId }) => identityId))],
    only(since).startedAt,
    "change",
  );
}

/** What they earned meanwhile counts at the next poll. */
async function bringBack(
  w: Write,
  { departure, displayName, ended, home }: Return,
  passkey: string,
): Promise<void> {
  const { app, tx } = w;
  const identity = only(
    await tx.select().from(identities).where(eq(identities.id, ended.identityId)),
  );
  const credentials = { foldingName: identity.foldingName, passkey };
  const digest = credentialsDigest(app, credentials);
  if (departure.digest && !isRetiredPasskey(app, departure, credentials))
    throw fieldRefusal(
      "INVALID",
      "passkey",
      `That is not the passkey that ${displayName} competed with. Ask them for it.`,
    );
  const startedAt = ended.endedAt ?? w.now;
  // The same passkey may have scored for that other entry, and its points would count twice.
  const cameAndWent = and(
    sql`lower(${identities.foldingName}) = lower(${identity.foldingName})`,
    gte(identities.endedAt, startedAt),
    gt(identities.id, identity.id),
  );
  const namesakes = or(eq(identities.digest, digest), cameAndWent);
  if ((await tx.$count(identities, namesakes)) > 0)
    throw new Refusal(
      "CONFLICT",
      `The Folding name ${identity.foldingName} has been entered again since. Add them as a newcomer instead.`,
    );

  if (departure.digest)
    await tx
      .update(identities)
      .set({ endedAt: null, digest, sealedPasskey: app.vault.seal(passkey) })
      .where(eq(identities.id, identity.id));
  else await tx.update(identities).set({ endedAt: null }).where(eq(identities.id, identity.id));
  await tx
    .update(participants)
    .set({ deletedAt: null })
    .where(eq(participants.id, departure.participantId));
  const hardware = found(await findHardware(tx, ended.hardwareId), "hardware");
  await startStint(
    w,
    {
      membershipId: home.id,
      identityId: identity.id,
      categoryKey: ended.categoryKey,
      ...termsOf(hardware),
    },
    startedAt,
  );
}

/** As if it had never happened. A retirement erased the passkey, so undoing it takes that again. */
export async function undoTransfer(
  app: App,
  actor: Actor,
  id: number,
  rawInput: Record<string, unknown> = {},
): Promise<void> {
  requireAdmin(actor);
  await changeLeague(app, actor, async (w) => {
    const [row] = await w.tx
      .select()
      .from(transfers)
      .where(and(eq(transfers.id, id), gte(transfers.at, monthStart(monthOf(w.now)))));
    if (!row)
      throw new Refusal(
        "CONFLICT",
        "That has been undone already, or its month is over. Adjust the scores instead.",
      );
    const transfer = row as Transfer;
    const returns: Return[] = [];
    for (const departure of transfer.departures) returns.push(await loadReturn(w.tx, departure));
    await checkReturns(w.tx, transfer, returns, w.now);

    // Everyone leaves before anyone returns, since those who swapped hold each other's places.
    for (const { home, since } of returns) {
      await undoStints(
        w,
        since.map((stint) => stint.id),
      );
      const strayed = and(
        inArray(
          memberships.id,
          since.map(({ membershipId }) => membershipId),
        ),
        ne(memberships.id, home.id),
      );
      await w.tx
        .update(memberships)
        .set({ leftAt: memberships.joinedAt, captain: false })
        .where(strayed);
    }
    for (const back of returns) {
      await reopenStay(w, back);
      const passkey = (): string =>
        back.departure.digest
          ? parseInput(participantSchema.pick({ passkey: true }), rawInput).passkey
          : "";
      await (transfer.kind === "retirement" ? bringBack(w, back, passkey()) : moveBack(w, back));
      w.audit({ action: `${transfer.kind}.undo`, subject: back.displayName });
    }
    await w.tx.delete(transfers).where(eq(transfers.id, id));
  });
}
