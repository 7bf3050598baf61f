import { eq } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { hardware } from "@/db/schema/roster";
import { formatMultiplier } from "@/lib/core/format";
import { found } from "@/lib/core/refusal";
import { listHardware } from "@/lib/league/hardware/queries";
import {
  describeOffset,
  isDoubted,
  loadClockState,
  storeClockState,
  type ClockState,
} from "@/lib/ledger/clock-check";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import { requireAdmin, write } from "@/lib/platform/write";
import { describeLostHook, listLostHooks, setHookLost } from "./lost-hooks";

/** Something that the organiser should know, and can dismiss. */
export interface InboxNotice {
  /** "clock", "discord-" and the hook, or "unlisted-" and the hardware's id. */
  id: string;
  kind: "clock" | "discord" | "unlisted";
  title: string;
  summary: string;
  hardwareId?: number;
}

const DISMISSED = "dismissed-unlisted";

async function dismissedHardware(db: Queryable): Promise<number[]> {
  return (await readStored<number[]>(db, DISMISSED)) ?? [];
}

export function describeClock(state: ClockState, now: Date): string | undefined {
  if (!state.incident) return undefined;
  const { aheadMs, repairs } = state.incident;
  if (isDoubted(state, now))
    return `This server's clock is ${describeOffset(aheadMs)}, going by Folding@home's. Polls and the month wait until it is set right, for a day at most. No points are lost.`;
  return `This server's clock was found ${describeOffset(aheadMs)}. ${repairs ?? "Check that it keeps time."}`;
}

export async function listNotices(db: Queryable, now: Date): Promise<InboxNotice[]> {
  const [clock, unlisted, dismissed, lostHooks] = await Promise.all([
    loadClockState(db),
    listHardware(db, eq(hardware.unlisted, true)),
    dismissedHardware(db),
    listLostHooks(db),
  ]);
  const aboutClock = describeClock(clock, now);
  return [
    ...(aboutClock
      ? [
          {
            id: "clock",
            kind: "clock" as const,
            title: "The server's clock was wrong",
            summary: aboutClock,
          },
        ]
      : []),
    ...lostHooks.map((hook) => ({
      id: `discord-${hook}`,
      kind: "discord" as const,
      title: `The ${hook} Discord webhook is gone`,
      summary: describeLostHook(hook),
    })),
    ...unlisted
      .filter(({ id }) => !dismissed.includes(id))
      .map(({ id, displayName, multiplier }) => ({
        id: `unlisted-${id}`,
        kind: "unlisted" as const,
        hardwareId: id,
        title: `LARS no longer lists ${displayName}`,
        summary: `The multiplier of ${displayName}, ${formatMultiplier(multiplier)}, is now worked out from its last PPD. If LARS has only renamed it, link it to the new name.`,
      })),
  ];
}

/** Dismissing a doubt about the clock says that ours is the right one. */
export async function dismissNotice(app: App, actor: Actor, id: string): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async ({ tx, now, audit }) => {
    const { hardwareId, title } = found(
      (await listNotices(tx, now)).find((notice) => notice.id === id),
      "inbox item",
    );
    const hook = (await listLostHooks(tx)).find((lost) => id === `discord-${lost}`);
    if (hook) {
      await setHookLost(tx, hook, false);
    } else if (hardwareId) {
      await store(tx, DISMISSED, [...(await dismissedHardware(tx)), hardwareId]);
    } else {
      const clock = await loadClockState(tx);
      await storeClockState(tx, { trusted: clock.trusted && !isDoubted(clock, now) });
    }
    audit({ action: "notice.dismiss", subject: title });
  });
}
