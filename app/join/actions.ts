"use server";

import { action } from "@/app/_server/action";
import { callerAddress } from "@/app/_server/request";
import { startSession } from "@/app/_server/session";
import { applicantSubject } from "@/lib/access/sign-in";
import { parseSlotKey } from "@/lib/league/participants/vacancies";
import { checkNewcomer } from "@/lib/league/requests/applicants";
import { applyToJoin } from "@/lib/league/requests/submit";

export const checkPasskey = action("anyone", async ({ app, input }) => ({
  data: await checkNewcomer(app, await callerAddress(), input),
  preview: true,
}));

export const apply = action("anyone", async ({ app, actor, input }) => {
  const { slot, foldingName = "", passkey = "" } = input;
  const id = await applyToJoin(app, await callerAddress(), { ...input, ...parseSlotKey(slot) });
  // Someone who applies for another person, or for a second card, stays signed in as they are.
  if (actor.role !== "visitor" && actor.role !== "applicant") return { goTo: `/join?sent=${id}` };
  await startSession(applicantSubject(app, { foldingName, passkey }));
  return { goTo: "/me", message: "Your passkey works, and your application is in." };
});
