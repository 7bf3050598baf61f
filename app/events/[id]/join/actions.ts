"use server";

import { action } from "@/app/_server/action";
import { callerAddress } from "@/app/_server/request";
import { signUpSelf, type NameQuestion, type SignedUp } from "@/lib/events/entrants/sign-up";

export const signUp = action<SignedUp | NameQuestion>("anyone", async ({ app, input, id }) => {
  const data = await signUpSelf(app, await callerAddress(), id(), input);
  return { data, preview: "verdict" in data };
});
