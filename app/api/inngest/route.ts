import { createInngestHandler } from "@/inngest/serve";
import { getApp } from "@/lib/platform/app";

export const maxDuration = 60;

const handler = createInngestHandler(getApp);

export { handler as GET, handler as POST, handler as PUT };
