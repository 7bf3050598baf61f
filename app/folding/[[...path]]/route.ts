import { notingChange } from "@/app/_server/jobs";
import { callerAddress, requestOrigin } from "@/app/_server/request";
import { handleLegacyRequest } from "@/lib/legacy/api/handle";
import { getApp } from "@/lib/platform/app";

async function handler(request: Request): Promise<Response> {
  const response = await handleLegacyRequest(getApp(), request, {
    client: await callerAddress(),
    origin: await requestOrigin(),
  });
  return notingChange(getApp(), request, response);
}

export {
  handler as DELETE,
  handler as GET,
  handler as OPTIONS,
  handler as PATCH,
  handler as POST,
  handler as PUT,
};
