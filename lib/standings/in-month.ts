import { and, gte, lt, type AnyColumn, type SQL } from "drizzle-orm";
import { monthEnd, monthStart, type Month } from "@/lib/scoring/calendar";

export function inMonth(time: AnyColumn, month: Month): SQL | undefined {
  return and(gte(time, monthStart(month)), lt(time, monthEnd(month)));
}
