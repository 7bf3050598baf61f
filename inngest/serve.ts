import { serve } from "inngest/edge";
import { usesInngest } from "@/lib/core/config";
import type { App } from "@/lib/platform/app";
import { inngest } from "./client";
import { createFunctions } from "./functions";

/** The /api/inngest endpoint. The SDK checks each call's signature. */
export function createInngestHandler(getApp: () => App): (request: Request) => Promise<Response> {
  // By default the SDK lets anyone trigger a registration.
  const handler = serve({
    client: inngest,
    functions: createFunctions(getApp),
    enableUnauthedSync: false,
  });
  return async (request) => {
    if (usesInngest(getApp().config)) return handler(request);
    return Response.json(
      { error: "This site has no Inngest keys, so no call can be authenticated." },
      { status: 401 },
    );
  };
}
