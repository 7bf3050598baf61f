import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { Confirm } from "@/components/forms/confirm";
import { RigWarnings } from "@/components/rigs/rig-panel";
import { Card, Columns, Empty, PageHeader, Section } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { listPendingRequests, listRecentlyClosed } from "@/lib/league/requests/store";
import { getApp } from "@/lib/platform/app";
import { listFlags, type Flag } from "@/lib/review/flags";
import { listOpenHolds } from "@/lib/review/queue";
import { listPrivateRigs } from "@/lib/rigs/views";
import { reanchor } from "./actions";
import { HoldCard } from "./hold-card";
import { RequestCard } from "./request-card";

export const metadata = { title: "Inbox" };

/** Each has a chart; the rest follow as these are decided. */
const HOLDS_SHOWN = 20;

const FLAG_TITLES: Record<Flag["kind"], string> = {
  "below-mark": "Total stuck below the mark",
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
      {kind === "below-mark" && (
        <Confirm
          action={reanchor}
          hidden={{ id: participant.id }}
          label="Re-anchor…"
          confirm="Re-anchor"
        >
          Their score stays, and gains count from the lower total. Do this only if the drop is for
          good: if the total comes back, that would count as a gain.
        </Confirm>
      )}
    </Card>
  );
}

export default async function InboxPage(): Promise<ReactNode> {
  await requireAccount();
  const app = getApp();
  const { db } = app;
  const [pending, closed, holds, flags, rigs] = await Promise.all([
    listPendingRequests(db),
    listRecentlyClosed(db),
    listOpenHolds(db),
    listFlags(db, app.clock()),
    listPrivateRigs(app),
  ]);
  const open = pending.filter(({ state }) => state === "open").toReversed();
  const troubled = rigs.filter((rig) => rig.warnings.length > 0);
  const cards = (requests: typeof pending): ReactNode[] =>
    requests.map((request) => <RequestCard key={request.id} request={request} />);
  return (
    <>
      <PageHeader title="Inbox">
        Requests, applications, held gains and anything that looks wrong.
      </PageHeader>
      {open.length + holds.length + flags.length + troubled.length === 0 && (
        <Card>
          <Empty>Nothing needs you.</Empty>
        </Card>
      )}
      <Group title={`Held gains (${holds.length})`}>
        {holds.slice(0, HOLDS_SHOWN).map((hold) => (
          <HoldCard key={hold.hold.id} open={hold} />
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
      <Group title="Recently closed">{cards(closed)}</Group>
    </>
  );
}
