import { knownMonth } from "@/lib/ledger/opening";
import { getApp } from "@/lib/platform/app";
import type { Month } from "@/lib/scoring/calendar";
import { loadStatus } from "@/lib/standings/status";

export const NO_SUCH_MONTH = "The league has no such month. Give one as ?month=YYYY-MM.";

/** The month in ?month=, or else the one that the home page shows. */
export async function requestedMonth(request: Request): Promise<Month | null> {
  const asked = new URL(request.url).searchParams.get("month");
  return asked ? knownMonth(getApp(), asked) : (await loadStatus(getApp())).featured.month;
}
