"use server";

import { action } from "@/app/_server/action";
import { startDueJobs } from "@/app/_server/jobs";
import { found } from "@/lib/core/refusal";
import { requestJobRun } from "@/lib/platform/jobs/records";
import { setLogLevels } from "@/lib/platform/log-levels";
import { monthName, parseMonth } from "@/lib/scoring/calendar";
import { closeMonthNow, saveStandings } from "@/lib/standings/results/close";

export const runJob = action("admin", async ({ app, actor, input: { intent } }) => {
  const isOneJob = intent === "poll" || intent === "lars" || intent === "source";
  if (isOneJob) await requestJobRun(app, actor, intent);
  startDueJobs(app);
  return isOneJob ? {} : { message: "Running whatever is due." };
});

export const saveResult = action("admin", async ({ app, actor }) => ({
  message: `Saved the standings of ${monthName(await saveStandings(app, actor))}.`,
}));

export const closeNow = action("admin", async ({ app, actor, input }) => ({
  message: await closeMonthNow(app, actor, found(parseMonth(input.month ?? ""), "month")),
}));

export const saveLogLevels = action("admin", async ({ app, actor, input }) => {
  await setLogLevels(app, actor, input);
  return { message: "Log levels changed." };
});
