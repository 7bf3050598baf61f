import type { ReactNode } from "react";
import { Notice } from "@/components/ui/feedback";
import { Link } from "@/components/ui/link";
import { formatList } from "@/lib/core/format";
import { getApp } from "@/lib/platform/app";
import { lastDownloads } from "@/lib/site/backup/download";
import { loadLoss } from "@/lib/site/backup/loss";
import { lastDailyBackup } from "@/lib/site/backup/rotation";

/** For the overview. */
export async function BackupNotices(): Promise<ReactNode> {
  const app = getApp();
  const [loss, daily, { backup, key }] = await Promise.all([
    loadLoss(app.db),
    lastDailyBackup(app.db),
    lastDownloads(app),
  ]);
  const missing = [...(backup ? [] : ["a backup"]), ...(key ? [] : ["the encryption key"])];
  return (
    <>
      {loss && (
        <Notice tone="bad">
          This site’s database was lost, and it started again empty.{" "}
          <Link href="/admin/backup">Restore the league</Link> before you add anything.
        </Notice>
      )}
      {daily?.failure && <Notice tone="bad">The daily backup failed: {daily.failure}</Notice>}
      {!loss && missing.length > 0 && (
        <Notice tone="warn">
          <Link href="/admin/backup">Download {formatList(missing)}</Link>. If this site is ever
          lost, it takes both a backup and the key to bring the league back.
        </Notice>
      )}
    </>
  );
}
