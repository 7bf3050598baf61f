import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { Form, Submit } from "@/components/forms/form";
import { RigWarnings } from "@/components/rigs/rig-panel";
import { Card, Columns, Empty, PageHeader, Section } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { parseId } from "@/lib/core/fields";
import { listDecidedEventCases } from "@/lib/events/entrants/questions";
import { listCategories } from "@/lib/league/categories/queries";
import { readApplicantNotes } from "@/lib/league/requests/applicants";
import { awaitsDecision, listQueue, type QueuedRequest } from "@/lib/league/requests/queue";
import { listRecentlyClosed, type LeagueRequest } from "@/lib/league/requests/store";
import { getApp } from "@/lib/platform/app";
import { sheetSource } from "@/lib/review/effects";
import { loadEventInbox } from "@/lib/review/event-items";
import { listFlags, type Flag } from "@/lib/review/flags";
import { listNotices, type InboxNotice } from "@/lib/review/notices";
import { listDecidedCases, listOpenCases } from "@/lib/review/questions/list";
import { listPrivateRigs } from "@/lib/rigs/views";
import { dismiss } from "./actions";
import { ClaimCard, EventDecidedCard, EventQuestionCard, SourceTroubleCard } from "./event-cards";
import { DecidedCard, QuestionCard } from "./question-card";
import { RequestCard } from "./request-card";

export const metadata = { title: "Inbox" };

/** Each has a chart and previews; the rest follow as these are decided. */
const QUESTIONS_SHOWN = 20;

const FLAG_TITLES: Record<Flag["kind"], string> = {
  failing: "Folding@home gives no total",
  "no-passkey": "No passkey",
  "over-performing": "Earning over twice as much as expected",
};

function Group({ title, children }: { title: string; children: ReactNode[] }): ReactNode {
  return (
    children.length > 0 && (
      <Section title={title}>
        <Columns>{children}</Columns>
      </Section>
    )
  );
}

function FlagCard({ flag: { kind, participant, since, message } }: { flag: Flag }): ReactNode {
  return (
    <Card
      level={3}
      title={FLAG_TITLES[kind]}
      hint={<Link href={`/admin/participants/${participant.id}`}>{participant.displayName}</Link>}
    >
      <p className="text-sm">
        {message}
        {since && (
          <span className="sub">
            Since <Time at={since} />
          </span>
        )}
      </p>
    </Card>
  );
}

function NoticeCard({
  notice: { id, title, summary, hardwareId },
}: {
  notice: InboxNotice;
}): ReactNode {
  return (
    <Card level={3} title={title}>
      <p className="text-sm">{summary}</p>
      <Form action={dismiss} hidden={{ notice: id }} inline>
        {hardwareId && (
          <Link href={`/admin/hardware/${hardwareId}`} className="button button-primary">
            Link it to its new name
          </Link>
        )}
        <Submit tone="plain">Dismiss</Submit>
      </Form>
    </Card>
  );
}

/** Oldest first, but each next to its oldest rival. */
function rivalsTogether(queue: QueuedRequest[]): QueuedRequest[] {
  const oldest = ({ request, rivals }: QueuedRequest): number =>
    Math.min(request.id, rivals[0]?.id ?? Infinity);
  return queue.toSorted((a, b) => oldest(a) - oldest(b));
}

export default async function InboxPage(props: PageProps): Promise<ReactNode> {
  const actor = await requireAccount();
  const app = getApp();
  const { db } = app;
  const [queue, closed, categories, cases, decided, notices, flags, rigs] = await Promise.all([
    listQueue(db),
    listRecentlyClosed(db),
    listCategories(db),
    listOpenCases(db, app.clock()),
    listDecidedCases(db),
    listNotices(db, app.clock()),
    listFlags(db, app.clock()),
    listPrivateRigs(app),
  ]);
  const [ofEvents, decidedInEvents] = await Promise.all([
    loadEventInbox(db, app.clock()),
    listDecidedEventCases(db),
  ]);
  const open = queue.filter(awaitsDecision);
  const notes = await readApplicantNotes(
    db,
    actor,
    [...queue.map(({ request }) => request), ...closed].map(({ id }) => id),
  );
  const undoing = parseId((await queryOf(props)).undo ?? "");
  const sheetOf = sheetSource(db);
  const troubled = rigs.filter((rig) => rig.warnings.length > 0);
  const card = (request: LeagueRequest, queued?: QueuedRequest): ReactNode => (
    <RequestCard
      key={request.id}
      {...{ request, queued, categories }}
      notes={notes.get(request.id)}
    />
  );
  const cards = (some: QueuedRequest[]): ReactNode[] =>
    some.map((queued) => card(queued.request, queued));
  return (
    <>
      <PageHeader title="Inbox">
        Requests, applications, doubtful points and anything that looks wrong.
      </PageHeader>
      {[open, cases, notices, flags, troubled, ...Object.values(ofEvents)].flat().length === 0 && (
        <Card>
          <Empty>Nothing needs you.</Empty>
        </Card>
      )}
      <Group title="Notices">
        {notices.map((notice) => (
          <NoticeCard key={notice.id} notice={notice} />
        ))}
      </Group>
      <Group title={`Points to decide (${cases.length})`}>
        {cases.slice(0, QUESTIONS_SHOWN).map((subject) => (
          <QuestionCard key={subject.question.id} {...{ subject, sheetOf }} />
        ))}
      </Group>
      <Group title="Events">
        {[
          ...ofEvents.troubles.map((trouble) => (
            <SourceTroubleCard key={trouble.event.id} {...trouble} />
          )),
          ...ofEvents.cases
            .slice(0, QUESTIONS_SHOWN)
            .map((subject) => <EventQuestionCard key={subject.id} subject={subject} />),
          ...ofEvents.claims
            .slice(0, QUESTIONS_SHOWN)
            .map((claim) => <ClaimCard key={`claim-${claim.id}`} claim={claim} />),
        ]}
      </Group>
      <Group title="Requests and applications">{cards(rivalsTogether(open))}</Group>
      <Group title="Worth a look">
        {flags.map((flag) => (
          <FlagCard key={`${flag.kind}${flag.participant.id}`} flag={flag} />
        ))}
      </Group>
      <Group title="Rig warnings">
        {troubled.map(({ id, name, owner, warnings }) => (
          <Card
            key={id}
            level={3}
            title={name}
            hint={<Link href={`/admin/participants/${owner.id}`}>{owner.displayName}</Link>}
          >
            <RigWarnings warnings={warnings} />
          </Card>
        ))}
      </Group>
      <Group title="Waiting list">{cards(queue.filter(({ canBeDecided }) => !canBeDecided))}</Group>
      <Group title="Approved for next month">
        {cards(queue.filter(({ request }) => request.state === "deferred"))}
      </Group>
      <Group title="Recent decisions">
        {decided.map((subject) => (
          <DecidedCard
            key={subject.question.id}
            {...{ subject, sheetOf }}
            undoing={subject.question.id === undoing}
          />
        ))}
      </Group>
      <Group title="Recent decisions in events">
        {decidedInEvents.map((subject) => (
          <EventDecidedCard key={subject.id} subject={subject} />
        ))}
      </Group>
      <Group title="Recently closed">{closed.map((request) => card(request))}</Group>
    </>
  );
}
