import { eq, inArray } from "drizzle-orm";
import { hardware, multiplierHistory } from "@/db/schema/roster";
import { nameKey } from "@/lib/core/fields";
import { count } from "@/lib/core/format";
import { listRoster } from "@/lib/league/participants/roster";
import { hardwareAskedFor, listPendingRequests } from "@/lib/league/requests/store";
import { insertChunks, insertForIds } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import type { LarsFeed } from "@/lib/sources/types";
import { planLarsImport } from "./lars-plan";
import { listHardware } from "./queries";

/** Brings the hardware list in line with the feed, and says what happened. Stints follow separately. */
export async function applyLarsFeed({ tx, now, audit }: Write, feed: LarsFeed): Promise<string> {
  const inUse = new Set([
    ...(await listRoster(tx)).map((participant) => participant.hardware.id),
    ...(await listPendingRequests(tx)).flatMap((request) => hardwareAskedFor(request) ?? []),
  ]);
  const plan = planLarsImport(feed.gpus, await listHardware(tx), inUse);

  const repriced = plan.change
    .filter(
      ({ before, after }) =>
        before.multiplier !== after.multiplier || before.averagePpd !== after.averagePpd,
    )
    .map(({ after }) => after);
  const idOf = await insertForIds(tx, hardware, plan.add, (item) => ({
    ...item,
    nameKey: nameKey(item.name),
  }));
  repriced.push(...plan.add.map((item) => ({ ...item, id: idOf(item) })));
  for (const { before, after } of plan.change) {
    await tx.update(hardware).set(after).where(eq(hardware.id, after.id));
    if (inUse.has(after.id))
      audit({ action: "hardware.update", subject: after.name, before, after });
  }

  await tx
    .update(hardware)
    .set({ deletedAt: now })
    .where(
      inArray(
        hardware.id,
        plan.remove.map((item) => item.id),
      ),
    );
  const history = repriced.map(({ id, multiplier, averagePpd }) => ({
    hardwareId: id,
    at: now,
    multiplier,
    averagePpd,
  }));
  await insertChunks(tx, multiplierHistory, history);

  const outcome = {
    added: plan.add.length,
    updated: plan.change.length - plan.unlisted,
    removed: plan.remove.length,
    "kept as unlisted": plan.unlisted,
    "left as entered by hand": plan.manual,
    "skipped as invalid": feed.invalidRows,
    "skipped as duplicate": feed.duplicateRows,
  };
  audit({ action: "hardware.import", subject: "LARS", after: outcome });
  const changes = Object.entries(outcome)
    .filter(([, number]) => number > 0)
    .map(([what, number]) => `${number} ${what}`);
  return `LARS lists ${count(feed.gpus.length, "GPU")}: ${changes.join(", ") || "nothing changed"}.`;
}
