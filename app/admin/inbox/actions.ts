"use server";

import { action } from "@/app/_server/action";
import { startDueJobs } from "@/app/_server/jobs";
import { approveForNextMonth, approveNow, rejectRequest } from "@/lib/league/requests/decide";
import { decideHold, reanchorMark } from "@/lib/review/decide";

export const approve = action("admin", async ({ app, actor, input, id }) => {
  const later = input.intent === "next";
  await (later ? approveForNextMonth : approveNow)(app, actor, id());
  return {
    message: later ? "Approved. It will be applied for the next month." : "Approved and applied.",
  };
});

export const reject = action("admin", async ({ app, actor, input, id }) => {
  await rejectRequest(app, actor, id(), input);
  return { message: "Request rejected." };
});

export const settleHold = action("admin", async ({ app, actor, input, id }) => {
  const decision = input.intent === "accept" ? "accepted" : "discarded";
  await decideHold(app, actor, id(), decision);
  // A provisional month may have been waiting for only this.
  startDueJobs(app);
  return { message: `The gain was ${decision}.` };
});

export const reanchor = action("admin", async ({ app, actor, id }) => {
  await reanchorMark(app, actor, id());
  return { message: "Gains count from the current total again." };
});
