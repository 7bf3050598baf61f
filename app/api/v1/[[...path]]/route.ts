import { notingChange } from "@/app/_server/jobs";
import { callerAddress } from "@/app/_server/request";
import { createApiHandler } from "@/lib/api/handle";
import { ROUTES } from "@/lib/api/routes";
import { getApp } from "@/lib/platform/app";

export const maxDuration = 60;

const answer = createApiHandler(ROUTES);

async function handler(request: Request): Promise<Response> {
  return notingChange(getApp(), request, await answer(getApp(), request, await callerAddress()));
}

// Every method, so that the 405 is ours.
export {
  handler as DELETE,
  handler as GET,
  handler as HEAD,
  handler as OPTIONS,
  handler as PATCH,
  handler as POST,
  handler as PUT,
};
