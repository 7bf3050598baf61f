"use server";

import { action } from "@/app/_server/action";
import { found } from "@/lib/core/refusal";
import { GUIDE_STEPS, reachStep } from "@/lib/site/settings/guide";
import { saveSiteSettings } from "@/lib/site/settings/save";
import { STEPS } from "./steps";

/** Saves whatever settings the step asked for, and goes on. */
export const continueGuide = action("admin", async ({ app, actor, input: { next, ...input } }) => {
  const step = found(
    GUIDE_STEPS.find((known) => known === next),
    "step",
  );
  await saveSiteSettings(app, actor, input);
  await reachStep(app, actor, step);
  return { goTo: STEPS[step].href };
});

export const dismissGuide = action("admin", async ({ app, actor }) => {
  await reachStep(app, actor, "share");
  return { message: "You will find those choices under Settings, Hardware and Backup." };
});
