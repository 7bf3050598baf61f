import type { Queryable } from "@/db/client";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import { requireAdmin, write } from "@/lib/platform/write";
import type { SiteContents } from "@/lib/site/contents";

const KEY = "guided-start";

/** The guided start, in order. To reach the last step is to finish. */
export const GUIDE_STEPS = ["league", "hardware", "key", "share"] as const;
export type GuideStep = (typeof GUIDE_STEPS)[number];

/** Where to carry on, if anywhere. A site that was filled without the guide is never sent to it. */
export async function stepToResume(
  db: Queryable,
  { hardware, teams }: SiteContents,
): Promise<GuideStep | undefined> {
  const reached = await readStored<GuideStep>(db, KEY);
  if (!reached) return hardware + teams === 0 ? "league" : undefined;
  return reached === "share" ? undefined : reached;
}

/** Going back to an earlier step forgets nothing. */
export async function reachStep(app: App, actor: Actor, step: GuideStep): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async ({ tx }) => {
    const reached = (await readStored<GuideStep>(tx, KEY)) ?? "league";
    if (GUIDE_STEPS.indexOf(step) > GUIDE_STEPS.indexOf(reached)) await store(tx, KEY, step);
  });
}
