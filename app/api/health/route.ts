import { describeError } from "@/lib/core/logging/describe-error";
import { getApp } from "@/lib/platform/app";
import { checkHealth, type Health } from "@/lib/site/health";

async function health(): Promise<Health> {
  try {
    return await checkHealth(getApp());
  } catch (error) {
    // Only a setting can fail here, and its message names the variable without its value.
    return { status: "unavailable", reason: describeError(error) };
  }
}

export async function GET(): Promise<Response> {
  const body = await health();
  return Response.json(body, {
    status: body.status === "ok" ? 200 : 503,
    headers: { "cache-control": "no-store" },
  });
}
