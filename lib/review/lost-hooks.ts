import type { Queryable } from "@/db/client";
import type { outbox } from "@/db/schema/jobs";
import { readStored, store } from "@/lib/platform/settings/store";

type Hook = Exclude<typeof outbox.$inferSelect.hook, "personal">;

const KEY = "discord-lost";

/** Webhooks that were removed because Discord answered 404, until replaced or dismissed. */
export async function listLostHooks(db: Queryable): Promise<Hook[]> {
  return (await readStored<Hook[]>(db, KEY)) ?? [];
}

export async function setHookLost(db: Queryable, hook: Hook, isLost: boolean): Promise<void> {
  const lost = await listLostHooks(db);
  if (lost.includes(hook) !== isLost)
    await store(db, KEY, isLost ? [...lost, hook] : lost.filter((other) => other !== hook));
}

export function describeLostHook(hook: Hook): string {
  return `Discord no longer knows the ${hook} webhook (HTTP 404), so it was removed and its messages have stopped. Make a new one in Discord, and paste it under Settings.`;
}
