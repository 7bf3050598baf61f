import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { Confirm } from "@/components/forms/confirm";
import { Notice, Tag } from "@/components/ui/feedback";
import { Card, Columns, PageHeader } from "@/components/ui/layout";
import { Time } from "@/components/ui/time";
import { getApp } from "@/lib/platform/app";
import { lastDownloads } from "@/lib/site/backup/download";
import { loadLoss, restoreCommand, type Loss } from "@/lib/site/backup/loss";
import { lastDailyBackup } from "@/lib/site/backup/rotation";
import { startAfresh } from "./actions";
import { DownloadForm } from "./download-form";

export const metadata = { title: "Backup" };

const DOWNLOADS = [
  {
    what: "backup",
    title: "A backup",
    text: "The whole league as it is now: teams, scores, results, accounts and settings. Take a new one after each month’s result.",
  },
  {
    what: "key",
    title: "The encryption key",
    text: "No backup can be restored without it, and with a backup it reveals every passkey. Keep it apart from them, such as in a password manager.",
  },
] as const;

function LossCard({ loss }: { loss: Loss }): ReactNode {
  return (
    <Card title="Restore the league">
      <Notice tone="bad">
        This site’s database was lost, and it started again empty.{" "}
        {loss.backup ? (
          <>
            Its backups are kept. The newest is from <Time at={new Date(loss.backup.createdAt)} />.
          </>
        ) : (
          "The server has no backup of its league, so use one that you downloaded."
        )}
      </Notice>
      <p className="text-sm">
        Run this on the server before you add teams or hardware. The site can keep running. Then
        sign in with your old account.
      </p>
      <code className="block rounded-xl bg-sunken px-4 py-3 text-sm break-all select-all">
        {restoreCommand(loss)}
      </code>
      <Confirm
        action={startAfresh}
        hidden={{}}
        label="Start afresh instead…"
        confirm="Start afresh"
      >
        This warning goes away. Nothing is deleted.
      </Confirm>
    </Card>
  );
}

export default async function BackupPage(props: PageProps): Promise<ReactNode> {
  const { role } = await requireAccount();
  const app = getApp();
  const [query, loss, daily, last] = await Promise.all([
    queryOf(props),
    loadLoss(app.db),
    lastDailyBackup(app.db),
    lastDownloads(app),
  ]);
  return (
    <>
      <PageHeader title="Backup">
        Keep both of these somewhere other than the server.{" "}
        {daily && !daily.failure && (
          <>
            Its own last daily backup is from <Time at={new Date(daily.at)} />.
          </>
        )}
      </PageHeader>
      {loss && <LossCard loss={loss} />}
      <Columns>
        {DOWNLOADS.map(({ what, title, text }) => (
          <Card
            key={what}
            title={title}
            actions={!last[what] && <Tag tone="warn">Not downloaded yet</Tag>}
          >
            <p className="text-sm text-muted">
              {text}{" "}
              {last[what] && (
                <>
                  Last downloaded <Time at={last[what]} />.
                </>
              )}
            </p>
            <DownloadForm what={what} refused={query[what]} disabled={role !== "admin"} />
          </Card>
        ))}
      </Columns>
    </>
  );
}
