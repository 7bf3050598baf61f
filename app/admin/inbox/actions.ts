"use server";

import { action } from "@/app/_server/action";
import { startDueJobs } from "@/app/_server/jobs";
import { parseSlotKey } from "@/lib/league/participants/vacancies";
import { approveForNextMonth, approveNow, rejectRequest } from "@/lib/league/requests/decide";
import { takeInboxAction } from "@/lib/review/inbox";
import { dismissNotice } from "@/lib/review/notices";
import { answerQuestion } from "@/lib/review/questions/decide";

export const approve = action("admin", async ({ app, actor, input, id }) => {
  const later = input.intent === "next";
  const place = parseSlotKey(input.slot);
  if (later) await approveForNextMonth(app, actor, id(), place);
  else await approveNow(app, actor, id(), undefined, place);
  return {
    message: later ? "Approved. It will be applied for the next month." : "Approved and applied.",
  };
});

export const reject = action("admin", async ({ app, actor, input, id }) => {
  await rejectRequest(app, actor, id(), input);
  return { message: "Request rejected." };
});

export const decide = action("admin", async ({ app, actor, input, id }) => {
  const message = await answerQuestion(app, actor, id(), input.intent ?? "", input);
  // A provisional month may have been waiting for only this.
  startDueJobs(app);
  return { message, ...(input.intent === "undo" && { goTo: "/admin/inbox" }) };
});

export const dismiss = action("admin", async ({ app, actor, input }) => {
  await dismissNotice(app, actor, input.notice ?? "");
  return { message: "Dismissed." };
});

export const answer = action("admin", async ({ app, actor, input }) => {
  const message = await takeInboxAction(app, actor, input.item ?? "", input.intent ?? "", input);
  // An event may have been waiting for only this to close.
  startDueJobs(app);
  return { message };
});
