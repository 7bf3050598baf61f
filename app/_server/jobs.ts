import { after } from "next/server";
import { usesInngest } from "@/lib/core/config";
import type { App } from "@/lib/platform/app";
import { runDueJobs } from "@/lib/site/scheduler/direct";

async function wake(app: App): Promise<void> {
  if (!usesInngest(app.config)) return runDueJobs(app);
  const { inngest, workRequested } = await import("@/inngest/client");
  await inngest.send({ name: workRequested.name, data: {} });
}

/** Starts queued work once the response is out. If this fails, the next tick or cron finds it. */
export function startDueJobs(app: App): void {
  after(() =>
    wake(app).catch((err: unknown) => app.log.server.warn({ err }, "Could not start the jobs")),
  );
}
