import { and, eq, gt, lt } from "drizzle-orm";
import { requests } from "@/db/schema/requests";
import { keepingThePast } from "@/lib/ledger/opening";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import {
  loadSettings,
  parseSettings,
  storeSettings,
  type SettingsInput,
} from "@/lib/platform/settings/site";
import { requireAdmin, write, type Write } from "@/lib/platform/write";
import { monthOf, type MonthWindow } from "@/lib/scoring/calendar";

/** What was approved between months must still count from the opening, if that is now earlier. */
async function bringRequestsForward(
  { tx }: Write,
  { opensAt, endsAt }: MonthWindow,
): Promise<void> {
  await tx
    .update(requests)
    .set({ applyAt: opensAt })
    .where(
      and(
        eq(requests.state, "deferred"),
        gt(requests.applyAt, opensAt),
        lt(requests.applyAt, endsAt),
      ),
    );
}

/** Saves the settings named in `input`. If the start day changed, returns the present month. */
export async function saveSiteSettings(
  app: App,
  actor: Actor,
  input: SettingsInput,
): Promise<MonthWindow | undefined> {
  requireAdmin(actor);
  return write(app, actor, async (w) => {
    const before = await loadSettings(app, w.tx);
    const after = parseSettings(app, before, input);
    if (after.startDay === before.startDay) return void (await storeSettings(w, after));
    const calendar = await keepingThePast(w, () => storeSettings(w, after));
    const present = calendar(monthOf(w.now));
    await bringRequestsForward(w, present);
    return present;
  });
}
