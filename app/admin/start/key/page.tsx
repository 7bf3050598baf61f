import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { DownloadForm } from "@/app/admin/backup/download-form";
import { Notice } from "@/components/ui/feedback";
import { Card } from "@/components/ui/layout";
import { getApp } from "@/lib/platform/app";
import { lastDownloads } from "@/lib/site/backup/download";
import { Continue, Guide } from "../guide";

export const metadata = { title: "Keep the backup key" };

export default async function KeyStep(props: PageProps): Promise<ReactNode> {
  const { role } = await requireAccount();
  const [query, last] = await Promise.all([queryOf(props), lastDownloads(getApp())]);
  return (
    <Guide
      step="key"
      title="Keep the backup key"
      intro="People’s passkeys are locked with this site’s encryption key. If the server is ever lost, no backup can be restored without it."
    >
      <Card>
        <p className="text-sm">
          Keep it somewhere safe that is not this server, such as a password manager. If you gave
          the site a key at your hosting provider, this is that same key, and they may not show it
          to you again.
        </p>
        {last.key ? (
          <Notice tone="good">
            The key has been downloaded. You can get it again under Backup.
          </Notice>
        ) : (
          <DownloadForm what="key" refused={query.key} disabled={role !== "admin"} />
        )}
        <Continue to="share" isReady={last.key !== undefined} />
      </Card>
    </Guide>
  );
}
