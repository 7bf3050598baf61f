import { monthPreview } from "@/app/_server/downloads";
import { NO_SUCH_MONTH, requestedMonth } from "@/app/_server/requested-month";
import { missing } from "@/app/_server/responses";
import { route } from "@/app/_server/route";

export const GET = route(async (request: Request): Promise<Response> => {
  const month = await requestedMonth(request);
  return month ? monthPreview(month) : missing(NO_SUCH_MONTH);
});
