import { after } from "next/server";
import { usesInngest } from "@/lib/core/config";
import type { App } from "@/lib/platform/app";
import { runDueJobs } from "@/lib/site/scheduler/direct";

/** Once the response is out. If it fails, the next tick or cron finds the work. */
function later(app: App, work: () => Promise<unknown>): void {
  after(() =>
    work().catch((err: unknown) => app.log.server.warn({ err }, "Could not start the jobs")),
  );
}

/** Starts work that was just queued. */
export function startDueJobs(app: App): void {
  later(app, async () => {
    if (!usesInngest(app.config)) return runDueJobs(app);
    const { inngest, workRequested } = await import("@/inngest/client");
    return inngest.send({ name: workRequested.name, data: {} });
  });
}

/** A change can make work due. The timer sees that by itself, but Inngest has to be told. */
export function noteChange(app: App): void {
  if (usesInngest(app.config))
    later(app, async () => (await import("@/inngest/next-event")).announceWork(app));
}

/** The same for a call of an API. Returns the response. */
export function notingChange(app: App, request: Request, response: Response): Response {
  if (response.ok && !["GET", "HEAD", "OPTIONS"].includes(request.method)) noteChange(app);
  return response;
}
