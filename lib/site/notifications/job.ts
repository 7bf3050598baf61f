import { floorTime, MINUTE_MS } from "@/lib/core/time";
import type { JobDefinition } from "@/lib/platform/jobs/types";
import { hasNews } from "./news";
import { deliver, hasMailToSend, queueNotices } from "./outbox";
import { loadDiscordSettings } from "./settings";

export const notifyJob: JobDefinition = {
  label: "Discord",

  /** Keyed by the minute, so that each hook gets at most one message a minute. */
  async due(app, now) {
    const settings = await loadDiscordSettings(app.db);
    if (Object.keys(settings.sealedUrls).length === 0) return [];
    const hasWork = (await hasMailToSend(app.db, now)) || (await hasNews(app, settings, now));
    return hasWork ? [{ subject: floorTime(now, MINUTE_MS).toISOString(), dueAt: now }] : [];
  },

  async run({ app, steps }) {
    const failures = await steps.run("send", async () => {
      const settings = await loadDiscordSettings(app.db);
      await queueNotices(app, settings);
      const { sealedUrls } = settings;
      return [
        await deliver(app, "public", sealedUrls.public),
        await deliver(app, "admin", sealedUrls.admin),
      ].filter(Boolean);
    });
    return failures.length > 0
      ? { status: "failed", summary: failures.join(" ") }
      : { summary: "Sent what was due." };
  },

  retry: { attempts: 1, afterMs: 0 },
};
