"use server";

import { action } from "@/app/_server/action";
import { parseSlotKey } from "@/lib/league/participants/vacancies";
import { requestDisplayName, requestToLeave, requestTransfer } from "@/lib/league/requests/ask";
import { withdrawApplication, withdrawRequest } from "@/lib/league/requests/decide";
import { requestChange } from "@/lib/league/requests/submit";
import { createRig, revokeRig, setRigPublic } from "@/lib/rigs/tokens";
import {
  removePersonalHook,
  savePersonalHook,
  testPersonalHook,
} from "@/lib/site/notifications/personal/hooks";

const SENT = { message: "Your request is with the organiser." };

export const askForChange = action("participant", async ({ app, actor, input }) => {
  await requestChange(app, actor, input, input.when === "now");
  return SENT;
});

export const askForName = action("participant", async ({ app, actor, input }) => {
  await requestDisplayName(app, actor, input);
  return SENT;
});

export const askForTransfer = action("participant", async ({ app, actor, input }) => {
  await requestTransfer(app, actor, parseSlotKey(input.slot), input.when === "now");
  return SENT;
});

export const askToLeave = action("participant", async ({ app, actor, input }) => {
  await requestToLeave(app, actor, input.when === "now");
  return SENT;
});

export const withdrawMyApplication = action("anyone", async ({ app, actor }) => {
  await withdrawApplication(app, actor);
  return { message: "Application withdrawn." };
});

export const saveMyHook = action("participant", async ({ app, actor, input }) => {
  await savePersonalHook(app, actor, input);
  return { message: "Webhook saved. Send a test to be sure that it works." };
});

export const testMyHook = action("participant", async ({ app, actor }) => {
  await testPersonalHook(app, actor);
  return { message: "Sent. Look in your Discord channel." };
});

export const removeMyHook = action("participant", async ({ app, actor }) => {
  await removePersonalHook(app, actor);
  return { message: "Webhook removed." };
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
