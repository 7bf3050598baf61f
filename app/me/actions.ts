"use server";

import { action } from "@/app/_server/action";
import { withdrawRequest } from "@/lib/league/requests/decide";
import { requestChange } from "@/lib/league/requests/submit";
import { createRig, revokeRig, setRigPublic } from "@/lib/rigs/tokens";

export const askForChange = action("participant", async ({ app, actor, input }) => {
  await requestChange(app, actor, input, input.when === "now");
  return { message: "Your request is with the organiser." };
});

export const withdraw = action("participant", async ({ app, actor, id }) => {
  await withdrawRequest(app, actor, id());
  return { message: "Request withdrawn." };
});

export const addRig = action("participant", async ({ app, actor, input }) => ({
  data: await createRig(app, actor, input),
}));

export const showRig = action("participant", async ({ app, actor, id, input }) => {
  await setRigPublic(app, actor, id(), input.intent === "public");
  return { message: input.intent === "public" ? "The rig is public." : "The rig is private." };
});

export const removeRig = action("participant", async ({ app, actor, id }) => {
  await revokeRig(app, actor, id());
  return { message: "Token revoked." };
});
