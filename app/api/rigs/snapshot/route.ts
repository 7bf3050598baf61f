import { after } from "next/server";
import { route } from "@/app/_server/route";
import { isRefusal, STATUS_FOR } from "@/lib/core/refusal";
import { getApp } from "@/lib/platform/app";
import { fetchProjects } from "@/lib/rigs/fetch-projects";
import { receiveSnapshot } from "@/lib/rigs/receive";

export const POST = route(async (request: Request): Promise<Response> => {
  const token = request.headers.get("authorization")?.replace(/^Bearer +/i, "") ?? "";
  try {
    const app = getApp();
    const sighting = await receiveSnapshot(app, token, request.body);
    after(() => fetchProjects(app, sighting));
    return new Response(null, { status: 204 });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const { retryAfterSeconds } = error.details;
    return Response.json(
      { error: error.message },
      {
        status: STATUS_FOR[error.code],
        headers: retryAfterSeconds ? { "retry-after": String(retryAfterSeconds) } : {},
      },
    );
  }
});
