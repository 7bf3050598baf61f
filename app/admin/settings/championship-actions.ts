"use server";

import { action } from "@/app/_server/action";
import { updateScale } from "@/lib/standings/championship/scale";

export const saveChampionship = action("admin", async ({ app, actor, input }) => {
  await updateScale(app, actor, input);
  return { message: "Championship points saved." };
});
