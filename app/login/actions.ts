"use server";

import { action } from "@/app/_server/action";
import { dropDraft } from "@/app/_server/draft";
import { callerAddress } from "@/app/_server/request";
import { endSession, rememberDevice, signInClient, startSession } from "@/app/_server/session";
import { createFirstAdmin } from "@/lib/access/setup";
import { signInAccount, signInParticipant } from "@/lib/access/sign-in";
import { Refusal } from "@/lib/core/refusal";
import { returnPath } from "@/lib/core/return-path";
import type { App } from "@/lib/platform/app";

async function enterAdmin(
  app: App,
  { name = "", password = "", next }: Record<string, string>,
): Promise<{ goTo: string }> {
  const subject = await signInAccount(app, await signInClient(name), name, password);
  if (!subject)
    throw new Refusal(
      "UNAUTHENTICATED",
      "That user name and password do not match. Check both, and try again.",
    );
  await startSession(subject);
  await rememberDevice(name);
  return { goTo: returnPath("admin", next) };
}

export const signInWithAccount = action("anyone", ({ app, input }) => enterAdmin(app, input));

export const setUpAdmin = action("anyone", async ({ app, input }) => {
  await createFirstAdmin(app, await callerAddress(), input);
  await enterAdmin(app, input);
  return { goTo: "/admin/start" };
});

export const signInAsParticipant = action(
  "anyone",
  async ({ app, input: { foldingName = "", passkey = "", next } }) => {
    const subject = await signInParticipant(app, await callerAddress(), { foldingName, passkey });
    if (!subject)
      throw new Refusal(
        "UNAUTHENTICATED",
        "No participant or applicant has that Folding name and passkey. Check both, or apply to join.",
      );
    await startSession(subject);
    return { goTo: returnPath("participant", next) };
  },
);

export const signOut = action("anyone", async () => {
  await endSession();
  await dropDraft();
  return { goTo: "/" };
});
