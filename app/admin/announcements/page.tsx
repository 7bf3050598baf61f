import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { Day } from "@/components/face/announcement";
import { Markdown, MARKDOWN_HINT } from "@/components/face/markdown";
import { Confirm } from "@/components/forms/confirm";
import { FieldRow, TextArea, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Tag } from "@/components/ui/feedback";
import { Card, Columns, Disclosure, Empty, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { getApp } from "@/lib/platform/app";
import { listAnnouncements, stateOf, type Announcement } from "@/lib/site/face/announcements";
import { announce, removeAnnouncement } from "./actions";

export const metadata = { title: "Announcements" };

const STATES = {
  showing: <Tag tone="good">Showing</Tag>,
  scheduled: <Tag tone="info">Scheduled</Tag>,
  ended: <Tag>Ended</Tag>,
};

function AnnouncementForm({ item }: { item?: Announcement }): ReactNode {
  return (
    <Form action={announce} hidden={item && { id: item.id }} clears={!item} edits={Boolean(item)}>
      <TextField name="title" label="Headline" initial={item?.title} />
      <TextArea name="text" label="Message" rows={5} initial={item?.text} hint={MARKDOWN_HINT} />
      <FieldRow>
        <TextField
          name="startsOn"
          label="First day"
          type="date"
          initial={item?.startsOn}
          hint={item ? undefined : "Leave blank for today. Days are in UTC."}
        />
        <TextField
          name="endsOn"
          label="Last day"
          type="date"
          initial={item?.endsOn}
          hint="Leave blank to keep it up."
        />
      </FieldRow>
      <Submit>{item ? "Save announcement" : "Post announcement"}</Submit>
    </Form>
  );
}

function AnnouncementCard({ item, now }: { item: Announcement; now: Date }): ReactNode {
  const { id, title, text, startsOn, endsOn } = item;
  return (
    <Card
      title={<bdi>{title}</bdi>}
      hint={
        <>
          From <Day day={startsOn} />{" "}
          {endsOn && (
            <>
              to <Day day={endsOn} />
            </>
          )}
        </>
      }
      actions={STATES[stateOf(item, now)]}
    >
      {text && <Markdown text={text} />}
      <div>
        <Disclosure summary="Edit…">
          <AnnouncementForm item={item} />
        </Disclosure>
        <Confirm
          action={removeAnnouncement}
          hidden={{ id }}
          label="Delete…"
          confirm="Delete announcement"
        >
          It leaves the site at once.
        </Confirm>
      </div>
    </Card>
  );
}

export default async function AnnouncementsPage(): Promise<ReactNode> {
  await requireAccount();
  const { db, clock } = getApp();
  const items = await listAnnouncements(db);
  return (
    <>
      <PageHeader title="Announcements">
        The newest headline stands on the <Link href="/">home page</Link>, above the teams, and
        opens to its message.
      </PageHeader>
      <Columns>
        <Card title="New announcement">
          <AnnouncementForm />
        </Card>
        <div className="space-y-4">
          {items.map((item) => (
            <AnnouncementCard key={item.id} item={item} now={clock()} />
          ))}
          {items.length === 0 && <Empty>Nothing has been announced yet.</Empty>}
        </div>
      </Columns>
    </>
  );
}
