"use server";

import { action } from "@/app/_server/action";
import { giveRigToken, revokeRigToken } from "@/lib/events/entrants/rigs";

export const giveRig = action<string>("admin", async ({ app, actor, input, id }) => ({
  data: await giveRigToken(app, actor, id(), input),
}));

export const revokeEntrantRig = action("admin", async ({ app, actor, id }) => {
  await revokeRigToken(app, actor, id());
  return { message: "Token revoked." };
});
