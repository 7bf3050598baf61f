import type { ReactNode } from "react";
import { findOr404 } from "@/app/_server/lookup";
import { queryOf, siteSettings, type PageProps, type Query } from "@/app/_server/request";
import { currentActor } from "@/app/_server/session";
import { Notice } from "@/components/ui/feedback";
import { Card, Empty, Narrow, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { SearchForm } from "@/components/ui/search-form";
import { parseId } from "@/lib/core/fields";
import { count, formatMultiplier } from "@/lib/core/format";
import { findHardware, listHardware, type Hardware } from "@/lib/league/hardware/queries";
import { searchHardware } from "@/lib/league/hardware/search";
import { loadSlots, slotsFor, type Slots } from "@/lib/league/requests/slots";
import { findRequest } from "@/lib/league/requests/store";
import { getApp } from "@/lib/platform/app";
import { Application } from "./application";
import { GetReady } from "./get-ready";

export const metadata = { title: "Join" };

const MATCHES_SHOWN = 12;

function describeRoom(slots: Slots[], hardware: Hardware): string {
  const fitting = slotsFor(slots, hardware);
  const free = fitting.reduce((sum, { freeNextMonth }) => sum + freeNextMonth, 0);
  return free === 0 && fitting.length > 0 ? "waiting list" : count(free, "free slot");
}

async function ChooseHardware({
  search,
  slots,
}: {
  search?: string;
  slots: Slots[];
}): Promise<ReactNode> {
  const matches = searchHardware(await listHardware(getApp().db), search);
  return (
    <Card
      title="2. Pick your hardware"
      hint="Slower hardware gets a higher multiplier, so that everyone can win."
    >
      <SearchForm
        action="/join"
        label="Search hardware"
        placeholder="Such as RTX 3060"
        value={search}
      />
      {matches.length === 0 && (
        <Empty>Nothing matches. Try only the model number, or ask the organiser to add it.</Empty>
      )}
      <ul className="divide-y divide-line text-sm">
        {matches.slice(0, MATCHES_SHOWN).map((item) => (
          <li key={item.id}>
            <Link
              href={`/join?hardware=${item.id}`}
              className="flex items-center justify-between gap-3 py-2.5 hover:text-accent"
            >
              <span className="font-semibold">
                {item.displayName}
                <span className="sub">
                  {item.name !== item.displayName && `${item.name} · `}
                  {describeRoom(slots, item)}
                </span>
              </span>
              <span className="figure">{formatMultiplier(item.multiplier)}</span>
            </Link>
          </li>
        ))}
      </ul>
      {matches.length > MATCHES_SHOWN && (
        <p className="text-sm text-muted">
          Search to see the other {matches.length - MATCHES_SHOWN}.
        </p>
      )}
    </Card>
  );
}

async function Step({ q, hardware, sent }: Query): Promise<ReactNode> {
  if (sent) {
    return (
      <Notice tone="good" role="status">
        The passkey works, and the application is with the organiser as request {parseId(sent)}. To
        follow it, sign in under <Link href="/me">My entry</Link> with its name and passkey.
      </Notice>
    );
  }
  if (!(await siteSettings()).applicationsOpen) {
    return (
      <>
        <Notice tone="warn">Applications are closed at the moment, but you can get ready.</Notice>
        <GetReady />
      </>
    );
  }
  const { db } = getApp();
  const [slots, actor] = await Promise.all([loadSlots(db), currentActor()]);
  if (hardware) {
    const earlier = actor.role === "applicant" ? await findRequest(db, actor.requestId) : undefined;
    return (
      <Application
        hardware={await findOr404(hardware, findHardware)}
        slots={slots}
        earlier={earlier?.after}
      />
    );
  }
  // After a search, its results must be what a phone shows.
  return (
    <>
      {q === undefined ? (
        <GetReady />
      ) : (
        <p className="text-sm">
          <Link href="/join">Back to getting ready</Link>
        </p>
      )}
      <ChooseHardware search={q} slots={slots} />
    </>
  );
}

export default async function JoinPage(props: PageProps): Promise<ReactNode> {
  const { q, hardware, sent } = await queryOf(props);
  return (
    <Narrow>
      <PageHeader title="Join the league">
        You compete for a team with one GPU or CPU, by these <Link href="/rules">rules</Link>.
        Applied already? <Link href="/me">See your application</Link>.
      </PageHeader>
      <Step {...{ q, hardware, sent }} />
    </Narrow>
  );
}
