import { z } from "zod";
import { found } from "@/lib/core/refusal";
import { knownMonth } from "@/lib/ledger/opening";
import type { App } from "@/lib/platform/app";
import { parseMonth, type MonthWindow } from "@/lib/scoring/calendar";
import { loadStatus, MONTH_STATES, monthState, type MonthState } from "@/lib/standings/status";
import { time } from "./shapes";

export const monthParameter = z
  .string()
  .refine((text) => parseMonth(text) !== null, "It must be a month, as YYYY-MM.");

export const monthQuery = {
  month: monthParameter.optional().describe("YYYY-MM. By default, the month on the home page"),
};

/** Which month a reply is about, and how far its figures can be trusted. */
export const monthFields = {
  month: z.string(),
  state: z.enum(MONTH_STATES),
  opensAt: time,
  endsAt: time,
  lastUpdate: time.nullable().describe("The league's last good poll"),
};

interface MonthInfo extends MonthWindow {
  state: MonthState;
  lastUpdate: Date | null;
}

/** The month asked for, or else the featured one. */
export async function loadMonth(app: App, asked: string | undefined): Promise<MonthInfo> {
  const status = await loadStatus(app);
  const month = asked ? found(await knownMonth(app, asked), "month") : status.featured.month;
  return {
    ...status.calendar(month),
    state: monthState(status, month),
    lastUpdate: status.lastUpdate,
  };
}
