import type { ReactNode } from "react";
import { Day } from "@/components/face/announcement";
import { Markdown } from "@/components/face/markdown";
import { Card, Empty, PageHeader } from "@/components/ui/layout";
import { getApp } from "@/lib/platform/app";
import { currentAnnouncements } from "@/lib/site/face/announcements";

export const metadata = { title: "Announcements" };

export default async function AnnouncementsPage(): Promise<ReactNode> {
  const items = await currentAnnouncements(getApp());
  return (
    <div className="mx-auto max-w-3xl space-y-4">
      <PageHeader title="Announcements" />
      {items.map(({ id, title, text, startsOn }) => (
        <Card key={id} title={<bdi>{title}</bdi>}>
          {text && <Markdown text={text} />}
          <p className="text-sm text-muted">
            <Day day={startsOn} />
          </p>
        </Card>
      ))}
      {items.length === 0 && (
        <Card>
          <Empty>The organiser has nothing to announce just now.</Empty>
        </Card>
      )}
    </div>
  );
}
