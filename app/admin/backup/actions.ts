"use server";

import { action } from "@/app/_server/action";
import { dismissLoss } from "@/lib/site/backup/loss";

export const startAfresh = action("admin", async ({ app, actor }) => {
  await dismissLoss(app, actor);
  return { message: "The site carries on as it is." };
});
