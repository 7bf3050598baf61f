import { eq } from "drizzle-orm";
import { outbox } from "@/db/schema/jobs";
import { floorTime, MINUTE_MS } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import type { JobDefinition } from "@/lib/platform/jobs/types";
import type { Hook } from "./kinds";
import { hasNews } from "./news";
import { deliver, hasMailToSend, queueNotices } from "./outbox";
import { hasPersonalHooks, hasPersonalNews, sendPersonalMail } from "./personal/mail";
import { sendToHook } from "./send";
import { loadDiscordSettings } from "./settings";

function deliverTo(app: App, hook: Hook, sealedUrl?: string): Promise<string | undefined> {
  return deliver(
    app,
    eq(outbox.hook, hook),
    sealedUrl ? (content) => sendToHook(app, hook, sealedUrl, content) : undefined,
  );
}

export const notifyJob: JobDefinition = {
  label: "Discord",

  /** Keyed by the minute, so that each hook gets at most one message a minute. */
  async due(app, now) {
    const settings = await loadDiscordSettings(app.db);
    const forLeague = Object.keys(settings.sealedUrls).length > 0;
    const forPeople = await hasPersonalHooks(app.db);
    if (!forLeague && !forPeople) return [];
    const hasWork =
      (await hasMailToSend(app.db, now)) ||
      (forLeague && (await hasNews(app, settings, now))) ||
      (forPeople && (await hasPersonalNews(app, now)));
    return hasWork ? [{ subject: floorTime(now, MINUTE_MS).toISOString(), dueAt: now }] : [];
  },

  async run({ app, steps }) {
    const failures = await steps.run("send", async () => {
      const settings = await loadDiscordSettings(app.db);
      await queueNotices(app, settings);
      const { sealedUrls } = settings;
      const outcomes = [
        await deliverTo(app, "public", sealedUrls.public),
        await deliverTo(app, "admin", sealedUrls.admin),
      ];
      await sendPersonalMail(app);
      return outcomes.filter(Boolean);
    });
    return failures.length > 0
      ? { status: "failed", summary: failures.join(" ") }
      : { summary: "Sent what was due." };
  },

  retry: { attempts: 1, afterMs: 0 },
};
