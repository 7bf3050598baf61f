import { eq } from "drizzle-orm";
import { z } from "zod";
import { requests } from "@/db/schema/requests";
import { hardware } from "@/db/schema/roster";
import { idField } from "@/lib/core/fields";
import { fieldRefusal, found, parseInput, Refusal } from "@/lib/core/refusal";
import { changeLeague } from "@/lib/league/labels";
import { usersOf } from "@/lib/league/participants/roster";
import { hardwareAskedFor, listPendingRequests } from "@/lib/league/requests/store";
import { observeForChange, recordObservations } from "@/lib/ledger/readings";
import { restartStint, termsOf } from "@/lib/ledger/stints";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin } from "@/lib/platform/write";
import { fits, MAKE_NAMES } from "@/lib/scoring/hardware-kinds";
import { personIsWaiting } from "@/lib/sources/patience";
import { findHardware, type Hardware } from "./queries";

const linkSchema = z.object({ listedId: idField("Choose the card's new name from the list.") });

/** For a card that LARS has renamed: its users and their requests go over to the new name. */
export async function linkHardware(
  app: App,
  actor: Actor,
  id: number,
  rawInput: unknown,
): Promise<Hardware> {
  requireAdmin(actor);
  const { listedId } = parseInput(linkSchema, rawInput);
  const identityIds = (await usersOf(app.db, id)).map((user) => user.identityId);
  const observations = await observeForChange(app, identityIds, personIsWaiting());
  return changeLeague(app, actor, async (w) => {
    const before = found(await findHardware(w.tx, id), "hardware");
    const after = await findHardware(w.tx, listedId);
    if (!before.unlisted)
      throw new Refusal(
        "CONFLICT",
        `LARS lists ${before.displayName}, so there is nothing to link.`,
      );
    if (!after || after.unlisted || !fits(after, before))
      throw fieldRefusal(
        "INVALID",
        "listedId",
        `Choose a listed ${MAKE_NAMES[before.make]} ${before.type}.`,
      );

    await recordObservations(w, observations);
    for (const { stintId } of await usersOf(w.tx, id))
      await restartStint(w, stintId, termsOf(after));
    for (const request of await listPendingRequests(w.tx)) {
      if (request.before?.hardware.id === id)
        await w.tx
          .update(requests)
          .set({ before: { ...request.before, hardware: after } })
          .where(eq(requests.id, request.id));
      if (hardwareAskedFor(request) === id)
        await w.tx
          .update(requests)
          .set({ after: { ...request.after, hardware: after } })
          .where(eq(requests.id, request.id));
    }
    await w.tx.update(hardware).set({ deletedAt: w.now }).where(eq(hardware.id, id));
    w.audit({ action: "hardware.link", subject: before.name, before, after });
    return after;
  });
}
