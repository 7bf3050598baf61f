"use server";

import { action } from "@/app/_server/action";
import { callerAddress } from "@/app/_server/request";
import { applyToJoin } from "@/lib/league/requests/submit";

export const apply = action("anyone", async ({ app, input }) => {
  const [teamId, categoryKey] = input.slot?.split(":") ?? [];
  const id = await applyToJoin(app, await callerAddress(), { ...input, teamId, categoryKey });
  return { goTo: `/join?sent=${id}` };
});
