import type { App } from "@/lib/platform/app";
import { lastDownloads } from "@/lib/site/backup/download";
import { lastDailyBackup } from "@/lib/site/backup/rotation";
import type { Verdict } from "./verdict";

export async function checkBackups(app: App): Promise<Verdict> {
  const last = await lastDailyBackup(app.db);
  if (last?.failure) return ["problem", `The daily backup failed: ${last.failure}`];
  const daily = last
    ? `The last daily backup is from ${last.at}.`
    : "No daily backup yet. Only the embedded database gets them.";
  const { backup, key } = await lastDownloads(app);
  return backup && key
    ? [last ? "ok" : "note", daily]
    : ["note", `${daily} Download a backup and the key under Admin, Backup.`];
}
