import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { Form, Submit } from "@/components/forms/form";
import { RigWarnings } from "@/components/rigs/rig-panel";
import { Card, Columns, Empty, PageHeader, Section } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { parseId } from "@/lib/core/fields";
import { listPendingRequests, listRecentlyClosed } from "@/lib/league/requests/store";
import { getApp } from "@/lib/platform/app";
import { sheetSource } from "@/lib/review/effects";
import { listFlags, type Flag } from "@/lib/review/flags";
import { listNotices, type InboxNotice } from "@/lib/review/notices";
import { listDecidedCases, listOpenCases } from "@/lib/review/questions/list";
import { listPrivateRigs } from "@/lib/rigs/views";
import { dismiss } from "./actions";
import { DecidedCard, QuestionCard } from "./question-card";
import { RequestCard } from "./request-card";

export const metadata = { title: "Inbox" };

/** Each has a chart and previews; the rest follow as these are decided. */
const QUESTIONS_SHOWN = 20;

const FLAG_TITLES: Record<Flag["kind"], string> = {
  failing: "Reads are failing",
  "no-passkey": "No passkey",
  "over-performing": "Over twice the expected PPD",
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

export default async function InboxPage(props: PageProps): Promise<ReactNode> {
  await requireAccount();
  const app = getApp();
  const { db } = app;
  const [pending, closed, cases, decided, notices, flags, rigs] = await Promise.all([
    listPendingRequests(db),
    listRecentlyClosed(db),
    listOpenCases(db, app.clock()),
    listDecidedCases(db),
    listNotices(db, app.clock()),
    listFlags(db, app.clock()),
    listPrivateRigs(app),
  ]);
  const open = pending.filter(({ state }) => state === "open").toReversed();
  const undoing = parseId((await queryOf(props)).undo ?? "");
  const sheetOf = sheetSource(db);
  const troubled = rigs.filter((rig) => rig.warnings.length > 0);
  const cards = (requests: typeof pending): ReactNode[] =>
    requests.map((request) => <RequestCard key={request.id} request={request} />);
  return (
    <>
      <PageHeader title="Inbox">
        Requests, applications, doubtful points and anything that looks wrong.
      </PageHeader>
      {open.length + cases.length + notices.length + flags.length + troubled.length === 0 && (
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
      <Group title="Requests and applications">{cards(open)}</Group>
      <Group title="Flags">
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
      <Group title="Waiting for next month">
        {cards(pending.filter(({ state }) => state === "deferred"))}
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
      <Group title="Recently closed">{cards(closed)}</Group>
    </>
  );
}
