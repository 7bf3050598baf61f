import type { ReactNode } from "react";
import { queryOf, siteOrigin } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { runJob } from "@/app/admin/operations/actions";
import { eventOr404, type EventProps } from "@/app/events/lookup";
import { StandingsCard } from "@/app/events/standings-card";
import { JobStatus } from "@/components/admin/job-status";
import { StateTag } from "@/components/events/event-cards";
import { SignUpFields } from "@/components/events/sign-up-fields";
import { Confirm } from "@/components/forms/confirm";
import { Form, Submit } from "@/components/forms/form";
import { CopyBox } from "@/components/ui/copy-box";
import { Notice } from "@/components/ui/feedback";
import { Card, Columns, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { count } from "@/lib/core/format";
import { isSecret, stateOf, type SiteEvent } from "@/lib/events/event";
import { sourceTrouble } from "@/lib/events/health";
import { eventPath } from "@/lib/events/paths";
import { formValuesOf } from "@/lib/events/planning/plan";
import { describeSource } from "@/lib/events/words";
import { getApp } from "@/lib/platform/app";
import { latestRun } from "@/lib/site/scheduler/overview";
import { enterByHand, removeEvent } from "../actions";
import { EventForm } from "../event-form";
import { DrawPanel } from "./draw-panel";

export const metadata = { title: "Event" };

async function SourceCard({ event, now }: { event: SiteEvent; now: Date }): Promise<ReactNode> {
  const { readAt, size, of, failure } = event.source;
  const run = await latestRun(getApp(), "source");
  const trouble = sourceTrouble(event, now) ?? failure;
  return (
    <Card
      title={describeSource({ ...event, secretUntil: null }, now)}
      hint={`It is read hourly, from two days before the start.${isSecret(event, now) ? " The public is not told the project yet." : ""}`}
    >
      <p className="text-sm">
        {readAt ? (
          <>
            The last reading, of <Time at={readAt} />, has{" "}
            {count(size?.rows ?? 0, of === "teams" ? "team" : "name")}.
          </>
        ) : (
          "It has not been read yet."
        )}
      </p>
      {trouble && <Notice tone="warn">{trouble}</Notice>}
      <Form action={runJob} inline>
        <Submit intent="source" tone="plain">
          Read now
        </Submit>
      </Form>
      <JobStatus run={run?.requestedBy || !run?.finishedAt ? run : undefined} />
    </Card>
  );
}

export default async function AdminEventPage(props: EventProps): Promise<ReactNode> {
  await requireAccount();
  const event = await eventOr404(props);
  const now = getApp().clock();
  const { id, name, startsAt, endsAt, closedAt, entry, summary } = event;
  const actions = (
    <>
      <Link href={eventPath(event)} className="button">
        Public page
      </Link>
      <a href="#standings" className="button">
        Entrants
      </a>
      <Link href={`/admin/events/new?copy=${id}`} className="button">
        Copy event
      </Link>
      {entry !== "teams" && (
        <a href={`/admin${eventPath(event, "contacts.csv")}`} className="button">
          Contacts (CSV)
        </a>
      )}
    </>
  );
  return (
    <>
      <PageHeader
        eyebrow={
          <Link href="/admin/events" className="hover:underline">
            Events
          </Link>
        }
        title={name}
        actions={actions}
      >
        <StateTag state={stateOf(event, now)} /> From <Time at={startsAt} /> to <Time at={endsAt} />
      </PageHeader>
      {summary.doubted > 0 && (
        <Notice tone="warn">
          {count(summary.doubted, "doubtful score waits", "doubtful scores wait")} in{" "}
          <Link href="/admin/inbox">the inbox</Link>.
        </Notice>
      )}
      <Columns>
        <div className="space-y-4">
          {!closedAt && (
            <Card title="Tell people">
              <CopyBox
                label="Link to the event"
                rows={1}
                text={(await siteOrigin()) + eventPath(event)}
              />
            </Card>
          )}
          {now >= endsAt && <DrawPanel event={event} />}
          {!closedAt && <SourceCard event={event} now={now} />}
          {entry === "sign-up" && (
            <Card
              title="Add an entrant"
              hint={
                !closedAt && (
                  <>
                    Or{" "}
                    <Link href={`/admin${eventPath(event, "import")}`}>import a sign-up sheet</Link>
                    .
                  </>
                )
              }
            >
              <Form action={enterByHand} hidden={{ id }} clears>
                <SignUpFields admin event={event} />
              </Form>
            </Card>
          )}
        </div>
        <Card title="Settings" hint={closedAt && "It has closed, so its rules are fixed."}>
          <EventForm kind={event.source.kind} values={formValuesOf(event)} event={event} />
          <Confirm action={removeEvent} hidden={{ id }} label="Delete…" confirm="Delete event">
            It leaves the site at once, with its standings and sign-ups. This cannot be undone.
          </Confirm>
        </Card>
      </Columns>
      <StandingsCard admin event={event} query={await queryOf(props)} now={now} />
    </>
  );
}
